import { css } from 'lit';

export const sliderStyles = css`
  /*
       * Parts share one grid cell, and margins place them. A part that is positioned or clipped is painted apart, and
       * whenever its outline changes the browser sorts all such parts of the page again.
       */
  :host,
  .stack {
    display: grid;
    grid-template: 100% / 100%;
  }
  :host {
    touch-action: none;
  }
  .stack,
  .stack > *,
  .label,
  .value {
    grid-area: 1 / 1;
  }
  .grip {
    border-radius: 4px;
  }
  .grip.pointed {
    outline: 0;
    box-shadow: none;
  }
  .label,
  .value {
    align-self: start;
    text-align: center;
  }
  .label {
    color: var(--label-ink);
    font: var(--label-font);
    pointer-events: none;
  }
  .value {
    display: flex;
    justify-content: var(--value-align, center);
    align-items: center;
    height: var(--value-height, auto);
    outline: var(--value-outline);
    outline-offset: -1px;
    background: var(--value-fill);
    white-space: pre;
    color: var(--value-ink);
    font: var(--value-font);
    font-variant-numeric: tabular-nums;
    cursor: text;
  }
  input {
    position: absolute;
    top: var(--entry-top, 50%);
    left: var(--entry-left, 50%);
    width: max(48px, var(--entry-width));
    padding: 1px 2px;
    border: 0;
    border-radius: 3px;
    color: var(--savoy-popup-color, #f2f4f7);
    background: var(--savoy-popup-background, #15181d);
    font: var(--value-font);
    text-align: center;
    translate: -50% -50%;
    user-select: text;
    -webkit-user-select: text;
  }
  input[aria-invalid='true'] {
    outline-color: var(--savoy-error-color, #ff6b5e);
  }
`;
