import { css } from 'lit';

export const fileListStyles = css`
  dialog {
    box-sizing: border-box;
    width: min(440px, 100vw - 24px);
    padding: 0;
    border: 1px solid #ffffff24;
    border-radius: 10px;
    color: #e6e9ee;
    background: #1c2026;
    box-shadow: 0 16px 48px #0009;
    color-scheme: dark;
    font:
      14px/1.35 system-ui,
      sans-serif;
  }
  dialog::backdrop {
    background: #0008;
  }
  header {
    padding: 14px 16px 10px;
  }
  h2 {
    margin: 0;
    font-size: 15px;
  }
  p {
    margin: 2px 0 0;
    color: #a6afbb;
    font-size: 13px;
    overflow-wrap: anywhere;
  }
  .entries {
    height: min(300px, 45vh);
    padding: 6px;
    overflow: auto;
    border-block: 1px solid #ffffff1a;
    background: #15181d;
  }
  .entries p {
    padding: 24px;
    text-align: center;
  }
  button {
    min-height: 34px;
    padding: 0 12px;
    border: 0;
    border-radius: 6px;
    color: inherit;
    background: #323945;
    font: inherit;
    cursor: pointer;
  }
  .entries button {
    display: flex;
    gap: 10px;
    align-items: center;
    width: 100%;
    padding: 0 10px;
    background: none;
    text-align: start;
  }
  .entries button[aria-current='true'] {
    background: #2a303a;
    font-weight: 600;
  }
  dialog button:hover {
    background: #3d4553;
  }
  :focus-visible {
    outline: 2px solid #fff;
    outline-offset: -2px;
  }
  span {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  svg {
    flex: none;
    width: 16px;
    height: 16px;
    fill: none;
    stroke: #a6afbb;
    stroke-linecap: round;
    stroke-linejoin: round;
    stroke-width: 1.3;
  }
  footer {
    display: flex;
    flex-wrap: wrap;
    gap: 8px;
    padding: 12px;
  }
  footer button:first-child {
    margin-inline-end: auto;
  }
  footer button.primary {
    color: #101418;
    background: #e6e9ee;
    font-weight: 600;
  }
`;
