import { css } from 'lit';

/** The frame of the small windows that open over an instrument. */
export const windowStyles = css`
  .window {
    padding: 0;
    border: 1px solid #3a414b;
    border-radius: 8px;
    overflow: clip;
    color: #e6e9ee;
    background: #15181d;
    box-shadow: 0 12px 40px #000a;
    font:
      13px/1.35 system-ui,
      sans-serif;
  }
  button,
  input {
    border: 0;
    border-radius: 6px;
    color: inherit;
    font: inherit;
  }
  button {
    background: none;
    cursor: pointer;
  }
  button:hover {
    background: #ffffff1f;
  }
  :is(button, input):focus-visible {
    outline: 2px solid #fff;
    outline-offset: -2px;
  }
`;
