import { css, html, render } from 'lit';
import { windowStyles } from './window-styles.ts';

const styles = css`
  ${windowStyles}
  form {
    display: grid;
    gap: 16px;
    width: min(300px, 70vw);
    padding: 16px;
  }
  label {
    display: grid;
    gap: 8px;
  }
  input {
    padding: 8px;
    background: #2a3039;
  }
  div {
    display: flex;
    flex-direction: row-reverse;
    gap: 8px;
  }
  button {
    padding: 8px 16px;
  }
  button[value='save'] {
    color: #101418;
    background: #e6e9ee;
    font-weight: 600;
    outline-offset: 2px;
  }
`;

/** Asks what to call something that is about to be saved. Resolves to undefined when cancelled. */
export function askName(question: string, suggestion: string): Promise<string | undefined> {
  const host = document.body.appendChild(document.createElement('div'));
  const root = host.attachShadow({ mode: 'open' });
  root.adoptedStyleSheets = [styles.styleSheet!];
  render(
    html`<dialog class="window" aria-label=${question}>
      <form method="dialog">
        <label>${question} <input required pattern=".*\\S.*" autocomplete="off" .value=${suggestion} /></label>
        <div><button value="save">Save</button><button formnovalidate>Cancel</button></div>
      </form>
    </dialog>`,
    root,
  );
  const [dialog, input] = [root.querySelector('dialog')!, root.querySelector('input')!];
  dialog.showModal();
  input.select();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      host.remove();
      resolve(dialog.returnValue === 'save' ? input.value.trim() : undefined);
    };
  });
}
