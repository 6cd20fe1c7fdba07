import { css } from 'lit';

export const ROW_HEIGHT = 28;

export const outlineStyles = css`
  :host {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
  .input {
    flex: none;
    margin: var(--space-2);
  }
  .tree {
    position: relative;
    flex: 1;
    min-height: 0;
    overflow: hidden auto;
    outline: none;
  }
  .row {
    position: absolute;
    inset-inline: var(--space-1);
    gap: 6px;
    height: ${ROW_HEIGHT}px;
    padding-inline: calc(var(--level) * 12px) 2px;
    white-space: nowrap;
  }
  .tree:focus-visible .current {
    outline: 2px solid var(--accent);
  }
  .row > .icon,
  .hidden {
    color: var(--text-muted);
  }
  .row[aria-selected='true'] > .icon {
    color: var(--accent-text);
  }
  .caption {
    flex: 1 1 0;
    font-size: var(--text-small);
  }
  .twisty,
  .eye {
    display: grid;
    flex: none;
    place-content: center;
    height: 100%;
    color: var(--text-muted);
  }
  .twisty {
    width: 16px;
    margin-right: -4px;
  }
  .eye {
    width: 24px;
  }
  .eye:hover {
    color: var(--text);
  }
  .row:not(:hover) .eye:not(.shut) {
    display: none;
  }
  .drop-into {
    box-shadow: inset 0 0 0 2px var(--accent);
  }
  .drop-back::after,
  .drop-front::after {
    position: absolute;
    inset: -1px 0 auto calc(var(--level) * 12px + 16px);
    height: 2px;
    border-radius: 1px;
    background: var(--accent);
    content: '';
  }
  .drop-front::after {
    top: auto;
    bottom: -1px;
  }
  .note {
    margin: 0;
    padding: var(--space-2) var(--space-3);
    font-size: var(--text-small);
  }
`;
