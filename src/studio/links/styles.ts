import { css } from 'lit';

/** Added to the inspector's styles, whose rows the editor shares. */
export const linkStyles = css`
  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  .scroller {
    border-bottom: 0;
  }
  .link {
    border-bottom: 1px solid var(--border);
  }
  .head {
    display: flex;
    gap: var(--space-2);
    align-items: center;
    width: 100%;
    height: 38px;
    padding: 0 var(--space-3);
    border: 0;
    outline-offset: -2px;
    color: var(--text);
    background: none;
    font: inherit;
    text-align: start;
    cursor: pointer;
  }
  .head:hover {
    background: var(--hover);
  }
  .head[aria-expanded='true'] {
    font-weight: 600;
  }
  .head .truncate {
    flex: 1;
  }
  .head.off {
    color: var(--text-muted);
    text-decoration: line-through;
  }
  .head > .icon {
    color: var(--text-muted);
  }
  .head[aria-expanded='true'] > .icon {
    rotate: 90deg;
  }
  .fault {
    display: flex;
    color: var(--warning);
  }
  .sketch {
    flex: none;
    width: 16px;
    height: 16px;
    overflow: visible;
    fill: none;
    stroke: currentColor;
    stroke-linecap: round;
    stroke-width: 9;
  }
  .head .sketch {
    color: var(--accent-text);
  }
  .body {
    --label-width: 76px;
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
    padding: 0 var(--space-3) var(--space-2);
  }
  .body .property {
    grid-template-columns: var(--label-width) minmax(0, 1fr);
    align-items: start;
  }
  .body .property > label {
    line-height: var(--control-height);
  }
  .body .property > fieldset {
    align-items: center;
  }
  .body input[type='checkbox'] {
    margin-block: 6px;
  }
  .body label small {
    display: block;
    color: var(--text);
    font: 11px / 1 var(--font-mono);
  }
  .body .remark {
    margin: 0;
    overflow-wrap: anywhere;
  }
  .body summary {
    height: 26px;
    margin-left: -4px;
    padding: 0;
    font-weight: 500;
  }
  .body details > .property {
    margin-top: 6px;
  }

  .plot {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: 4px 6px;
    margin: 2px 0 0;
  }
  .area,
  .plot input {
    grid-area: 1 / 2;
  }
  .plot input[type='range'] {
    width: 100%;
    height: 100%;
    opacity: 0;
    cursor: ew-resize;
    touch-action: none;
  }
  .plot:has(input:focus-visible) .area {
    outline: 2px solid var(--accent);
  }
  .plot:has(input:hover) .now {
    scale: 1.4;
  }
  .area {
    position: relative;
    height: 112px;
    border: 1px solid var(--border);
    border-radius: 3px;
    background: var(--surface-sunken);
  }
  .area svg {
    display: block;
    width: 100%;
    height: 100%;
    overflow: visible;
    fill: none;
  }
  .area path {
    vector-effect: non-scaling-stroke;
  }
  .grid {
    stroke: var(--border);
  }
  .curve {
    stroke: var(--accent-text);
    stroke-linecap: round;
    stroke-linejoin: round;
    stroke-width: 2;
  }
  .now {
    position: absolute;
    width: 10px;
    height: 10px;
    margin: -5px;
    border: 2px solid var(--surface-sunken);
    border-radius: 50%;
    background: var(--text);
  }
  .axis {
    display: flex;
    grid-column: 2;
    gap: var(--space-2);
    justify-content: space-between;
    color: var(--text-muted);
    font-size: 11px;
    font-variant-numeric: tabular-nums;
  }
  .upright {
    flex-direction: column;
    grid-column: 1;
    text-align: end;
  }
  .reading {
    color: var(--text);
  }

  .names {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-1);
  }
  .chip {
    display: flex;
    align-items: center;
    max-width: 100%;
    padding-left: var(--space-2);
    border-radius: var(--radius);
    background: var(--accent-soft);
  }
  .chip:not(:has(button)) {
    padding-right: var(--space-2);
  }
  .property .names .input {
    flex: 1 1 56px;
    width: 56px;
  }
  .curves {
    display: grid;
    grid-template-columns: repeat(6, 1fr);
    gap: 2px;
  }
  .curves label {
    position: relative;
    display: grid;
    place-items: center;
    height: 28px;
    border-radius: var(--radius);
    color: var(--text-muted);
  }
  .curves label:hover {
    background: var(--hover);
  }
  .curves label:has(:checked) {
    color: var(--accent-text);
    background: var(--accent-soft);
  }
  .curves label:has(:focus-visible) {
    outline: 2px solid var(--accent);
  }
  .actions {
    display: flex;
    justify-content: space-between;
    margin-inline: calc(-1 * var(--space-2));
  }
`;
