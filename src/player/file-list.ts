/** A dialog that lists the project's own files, which the browser's picker cannot see. */

import { html, nothing, render, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { FileTree } from '../format/files/files.ts';
import { basename, dirname, filterPatterns, isHidden, join, nameFilter } from '../format/files/paths.ts';
import { naturalOrder } from '../state/populate.ts';
import { clamp } from '../state/range.ts';
import { fileListStyles } from './file-list-styles.ts';

/** The user wants the browser's picker instead. */
export const FROM_DEVICE = Symbol('from the device');
type Picked = string | typeof FROM_DEVICE | undefined;

export interface ListOptions {
  files: FileTree;
  /** Where the list opens. */
  folder: string;
  /** The path chosen before, which is marked. */
  last: string | undefined;
  filters: string;
  mode: 'file' | 'directory';
}

const ICONS = {
  up: 'M8 13V3M4 7l4-4 4 4',
  folder: 'M1.5 3.5h4.6l1.5 2h6.9v7.5h-13z',
  file: 'M3.5 1.5h5.5l3.5 3.5v9.5h-9zM9 1.5V5h3.5',
};
const STEPS: Record<string, number | undefined> = { ArrowUp: -1, ArrowDown: 1, Home: -Infinity, End: Infinity };

function moveFocus(event: KeyboardEvent): void {
  const step = STEPS[event.key];
  if (step === undefined) return;
  event.preventDefault();
  const rows = [...(event.currentTarget as HTMLElement).querySelectorAll('button')];
  rows[clamp(rows.indexOf(event.target as HTMLButtonElement) + step, 0, rows.length - 1)]?.focus();
}

function view(options: ListOptions, open: (folder: string) => void, pick: (picked: Picked) => void): TemplateResult {
  const { files, folder, last, filters, mode } = options;
  const paths = files
    .list(folder)
    .filter((name) => !isHidden(name))
    .sort(naturalOrder)
    .map((name) => join(folder, name));
  const folders = paths.filter((path) => files.stat(path)?.kind === 'folder');
  const offered =
    mode === 'file' ? paths.filter((path) => files.stat(path)?.kind === 'file').filter(nameFilter(filters)) : [];
  const kinds = mode === 'file' ? `${filterPatterns(filters).join(', ')} files` : 'folders';
  const row = (icon: keyof typeof ICONS, path: string, name = basename(path)): TemplateResult =>
    html`<button
      class=${icon}
      aria-current=${path === last}
      @click=${() => (icon === 'file' ? pick(path) : open(path))}
    >
      <svg viewBox="0 0 16 16" aria-hidden="true"><path d=${ICONS[icon]} /></svg><span>${name}</span>
    </button>`;
  return html`<dialog aria-labelledby="title" @close=${() => pick(undefined)}>
    <header>
      <h2 id="title">Choose a ${mode === 'file' ? 'file' : 'folder'}</h2>
      <p>${join('Project', folder).replaceAll('/', ' / ')}</p>
    </header>
    ${keyed(
      folder,
      html`<div class="entries" @keydown=${moveFocus}>
        ${folder === '' ? nothing : row('up', dirname(folder), 'Up one folder')}
        ${folders.map((path) => row('folder', path))} ${offered.map((path) => row('file', path))}
        ${folders.length + offered.length === 0 ? html`<p>No ${kinds} here</p>` : nothing}
      </div>`,
    )}
    <footer>
      <button @click=${() => pick(FROM_DEVICE)}>From this device…</button>
      <button @click=${() => pick(undefined)}>Cancel</button>
      ${mode === 'file' ? nothing : html`<button class="primary" @click=${() => pick(folder)}>Choose this folder</button>`}
    </footer>
  </dialog>`;
}

/** Resolves to a project path, or to undefined when the user cancels. */
export function pickFromProject(options: ListOptions): Promise<Picked> {
  const holder = document.body.appendChild(document.createElement('div'));
  const root = holder.attachShadow({ mode: 'open' });
  root.adoptedStyleSheets = [fileListStyles.styleSheet!];
  return new Promise((resolve) => {
    const pick = (picked: Picked): void => {
      resolve(picked);
      // Closing first hands the focus back to the button.
      root.querySelector('dialog')?.close();
      holder.remove();
    };
    const open = (folder: string): void => {
      render(view({ ...options, folder }, open, pick), root);
      root.querySelector('dialog')?.showModal();
      const candidates = ['[aria-current=true]', '.file, .folder', 'button'];
      candidates
        .map((selector) => root.querySelector<HTMLElement>(selector))
        .find(Boolean)
        ?.focus();
    };
    open(options.folder);
  });
}
