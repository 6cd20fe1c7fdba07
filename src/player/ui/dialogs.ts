import { html, render, type TemplateResult } from 'lit';
import { X } from 'lucide';
import { iconButton } from './icon.ts';

/** What a page that has the styles of menus and dialogs does for them. */
interface OverlayPage {
  /** Where they are put. */
  root?: () => ParentNode;
  /** A modal dialog has opened or closed. */
  modalChanged?: () => void;
  /** Runs a menu's item, and tells the user if it fails. */
  attempt?: (action: () => unknown) => unknown;
}

export const overlays: OverlayPage = {};

export interface DialogOptions<Result> {
  title: string;
  /** In pixels; 440 by default. */
  width?: number;
  /** End it with a `<footer>` for its buttons. `update` renders it again. */
  body(close: (result?: Result) => void, update: () => void): TemplateResult | HTMLElement;
}

export interface ConfirmOptions {
  title: string;
  message: string;
  /** The label of the button that agrees. */
  confirm?: string;
  cancel?: string;
  danger?: boolean;
}

export interface PromptOptions {
  title: string;
  label: string;
  value?: string;
  confirm?: string;
  /** Says what is wrong with an answer, if anything. */
  validate?(value: string): string | undefined;
}

/** Shows a modal dialog. Resolves to what `close` was given, or undefined when the user dismissed it. */
export function showDialog<Result = void>(options: DialogOptions<Result>): Promise<Result | undefined> {
  const dialog = Object.assign(document.createElement('dialog'), { className: 'dialog', ariaLabel: options.title });
  dialog.style.width = `${options.width ?? 440}px`;
  const content = dialog.appendChild(document.createElement('div'));
  return new Promise((resolve) => {
    const close = (result?: Result): void => {
      dialog.close();
      overlays.modalChanged?.();
      dialog.remove();
      resolve(result);
    };
    const update = (): void => {
      render(
        html`<div class="dialog-title">
            <h2>${options.title}</h2>
            ${iconButton(X, 'Close', () => close())}
          </div>
          <div class="dialog-body">${options.body(close, update)}</div>`,
        content,
      );
    };
    dialog.addEventListener('close', () => close());
    dialog.addEventListener('mousedown', (event) => {
      if (event.target !== dialog) return;
      event.preventDefault();
      // The second half of a double click on whatever opened it lands here.
      if (event.detail < 2) close();
    });
    update();
    overlays.root!().append(dialog);
    dialog.showModal();
    overlays.modalChanged?.();
    const input = dialog.querySelector('input[autofocus]');
    if (input instanceof HTMLInputElement) input.select();
  });
}

export async function confirm({ title, message, danger = false, ...labels }: ConfirmOptions): Promise<boolean> {
  const agreed = await showDialog<boolean>({
    title,
    body: (close) =>
      html`<p>${message}</p>
        <footer>
          <button class="button" ?autofocus=${danger} @click=${() => close()}>${labels.cancel ?? 'Cancel'}</button>
          <button class="button ${danger ? 'danger' : 'primary'}" ?autofocus=${!danger} @click=${() => close(true)}>
            ${labels.confirm ?? 'OK'}
          </button>
        </footer>`,
  });
  return agreed ?? false;
}

/** Asks for a line of text, which comes back trimmed and never empty. */
export function prompt(options: PromptOptions): Promise<string | undefined> {
  let problem: string | undefined;
  return showDialog<string>({
    title: options.title,
    body: (close, update) => {
      const submit = (event: SubmitEvent): void => {
        event.preventDefault();
        const value = (event.target as HTMLFormElement).querySelector('input')!.value.trim();
        problem = value === '' ? 'This cannot be empty.' : options.validate?.(value);
        if (problem === undefined) close(value);
        else update();
      };
      return html`<form @submit=${submit}>
        <label class="field">
          ${options.label}
          <input
            class="input"
            autofocus
            autocomplete="off"
            spellcheck="false"
            value=${options.value ?? ''}
            aria-invalid=${problem !== undefined}
          />
        </label>
        ${problem && html`<p class="error-text" role="alert">${problem}</p>`}
        <footer>
          <button type="button" class="button" @click=${() => close()}>Cancel</button>
          <button class="button primary">${options.confirm ?? 'OK'}</button>
        </footer>
      </form>`;
    },
  });
}
