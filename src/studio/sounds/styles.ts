import { css } from 'lit';

export const styles = css`
  :host {
    display: flex;
    flex-direction: column;
    height: 100%;
    outline-offset: -4px;
  }
  .toolbar {
    border-bottom: 1px solid var(--border);
  }
  .collections {
    flex: 1;
    min-height: 0;
    overflow: hidden auto;
  }
  .dropping {
    border-radius: var(--radius);
    outline: 2px dashed var(--accent);
    outline-offset: -3px;
    background: var(--accent-soft);
  }
  section {
    padding: var(--space-1);
    border-bottom: 1px solid var(--border);
  }
  header {
    display: flex;
    align-items: center;
  }
  .button.name {
    flex: 1;
    justify-content: start;
    min-width: 0;
    padding: 0 6px;
    line-height: 1.4;
    font-weight: 600;

    &[aria-expanded]:not(:hover) {
      background-image: none;
    }
  }
  .key-map {
    display: block;
    width: calc(100% - 2 * var(--space-2));
    height: 10px;
    margin: 2px var(--space-2) 6px;
    border-radius: 3px;

    .zone {
      fill: var(--accent-soft);
    }
    .root {
      fill: var(--accent);
    }
  }
  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  li {
    position: relative;
    display: flex;
    gap: 2px;
    align-items: center;
    height: 40px;
    padding-right: var(--space-1);
    border-radius: var(--radius);
    content-visibility: auto;

    &:hover {
      background: var(--hover);
    }
  }
  .about {
    display: grid;
    flex: 1;
    min-width: 0;
    line-height: 16px;

    small {
      font-size: 11px;
      font-variant-numeric: tabular-nums;
    }
  }
  .input.note {
    flex: none;
    width: 44px;
    height: 24px;
    padding: 0;
    font-size: var(--text-small);
    text-align: center;

    &.detected {
      border-style: dashed;
    }
  }
  /* It takes room only when it may be wanted, so that a narrow pane still shows the measures. */
  .remove {
    display: flex;
    position: absolute;
    right: 50px;
    border-radius: var(--radius);
    background: var(--surface-raised);
    opacity: 0;
  }
  li:hover .remove,
  .remove:focus-within {
    opacity: 1;
  }
  @media (hover: none) {
    .remove {
      position: static;
      background: none;
      opacity: 1;
    }
  }
  .hint {
    margin: 0;
    padding: var(--space-2) var(--space-3);
    color: var(--text-muted);
    font-size: var(--text-small);
  }
  footer {
    display: flex;
    gap: var(--space-2);
    align-items: center;
    justify-content: space-between;
    padding: var(--space-2) var(--space-3);
    border-top: 1px solid var(--border);
    color: var(--text-muted);
    font-size: var(--text-small);

    &:not(:has(*)) {
      padding: 0;
    }
    progress {
      flex: 1;
      min-width: 0;
    }
  }
`;
