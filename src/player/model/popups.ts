/** The menu and the small window that a button's action opens, in any page. */

import { css, html, nothing, render, type TemplateResult } from 'lit';
import type { Unsubscribe } from '../../format/emitter.ts';
import { windowStyles } from '../legacy/window-styles.ts';

export interface MenuEntry {
  label: string;
  /** Absent when it cannot be chosen just now. */
  run?: (() => unknown) | undefined;
  checked?: boolean;
}

const GAP = 4;

const styles = css`
  ${windowStyles}
  [role='menu'] {
    inset: auto;
    min-width: 180px;
    max-width: min(340px, 90vw);
    max-height: min(480px, 90vh);
    margin: 0;
    padding: 4px;
    overflow: hidden auto;
  }
  [role^='menuitem'] {
    display: block;
    width: 100%;
    padding: 6px 12px 6px 26px;
    overflow: hidden;
    text-align: start;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  [aria-checked='true'] {
    background-image: radial-gradient(circle at 14px 50%, currentColor 3px, #0000 3.5px) !important;
  }
  [aria-disabled='true'] {
    color: #8f98a5;
    cursor: default;
  }
  hr {
    margin: 4px;
    border: 0;
    border-top: 1px solid #3a414b;
  }
  dialog > div {
    display: grid;
    gap: 12px;
    width: min(360px, 80vw);
    padding: 16px;
  }
  h2,
  p {
    margin: 0;
    overflow-wrap: anywhere;
    white-space: pre-line;
  }
  h2 {
    font-size: 15px;
  }
  .muted {
    color: #a4adba;
  }
  .error {
    color: #ff9186;
  }
  ul {
    max-height: 50vh;
    margin: 0 -8px;
    padding: 0;
    overflow: auto;
  }
  li {
    display: flex;
    gap: 2px;
    align-items: center;
    min-height: 30px;
  }
  li > * {
    padding: 6px 8px;
  }
  li > :first-child {
    flex: 1;
    overflow: hidden;
    text-align: start;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  li > span ~ button {
    background: #2a3039;
  }
  [aria-current='true'] {
    background: #ffffff14;
    font-weight: 600;
  }
  footer {
    display: flex;
    gap: 8px;
    justify-content: end;
  }
  footer button {
    padding: 8px 16px;
    background: #2a3039;
  }
`;

function createRoot(): ShadowRoot {
  const root = document.body.appendChild(document.createElement('div')).attachShadow({ mode: 'open' });
  root.adoptedStyleSheets = [styles.styleSheet!];
  return root;
}

function moveFocus(event: KeyboardEvent): void {
  const menu = event.currentTarget as HTMLElement;
  const items = [...menu.querySelectorAll('button')];
  const at = items.indexOf(event.target as HTMLButtonElement);
  const next = { ArrowDown: (at + 1) % items.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
  if (next !== undefined) items.at(next)?.focus();
  else if (event.key === 'Tab') menu.hidePopover();
  else return;
  event.preventDefault();
}

/** Shows groups of entries by a button. Resolves once it has closed and what was chosen has run. */
export async function showMenu(anchor: HTMLElement, label: string, groups: readonly MenuEntry[][]): Promise<void> {
  const root = createRoot();
  let chosen: MenuEntry['run'];
  const item = ({ label, run, checked }: MenuEntry): TemplateResult =>
    html`<button
      role=${checked === undefined ? 'menuitem' : 'menuitemradio'}
      aria-checked=${checked ?? nothing}
      aria-disabled=${!run}
      @click=${() => (chosen = run) && menu.hidePopover()}
    >
      ${label}
    </button>`;
  const parts = groups
    .filter(({ length }) => length > 0)
    .map((group, i) => [i > 0 ? html`<hr />` : nothing, group.map(item)]);
  render(html`<div class="window" role="menu" aria-label=${label} popover @keydown=${moveFocus}>${parts}</div>`, root);
  const menu = root.firstElementChild as HTMLElement;
  const closed = new Promise<void>((resolve) =>
    menu.addEventListener('toggle', ({ newState }) => newState === 'closed' && resolve()),
  );
  menu.showPopover();
  const { left, top, bottom } = anchor.getBoundingClientRect();
  const [width, height] = [menu.offsetWidth + GAP, menu.offsetHeight + GAP];
  menu.style.left = `${Math.max(GAP, Math.min(left, innerWidth - width))}px`;
  menu.style.top = `${bottom + height <= innerHeight ? bottom + GAP : Math.max(GAP, top - height)}px`;
  (menu.querySelector<HTMLElement>('[aria-checked=true]') ?? menu.querySelector('button'))?.focus();
  await closed;
  root.host.remove();
  await chosen?.();
}

export interface WindowSpec {
  title: string;
  body(close: () => void): TemplateResult;
  /** The body ends with buttons that take the place of Close. */
  ownButtons?: boolean;
  /** Subscribes to whatever the body shows. */
  follow?(redraw: () => void, close: () => void): Unsubscribe;
}

/** Resolves when it has closed. */
export function showWindow({ title, body, ownButtons, follow }: WindowSpec): Promise<void> {
  const root = createRoot();
  const close = (): void => dialog.close();
  const draw = (): unknown =>
    render(
      html`<dialog class="window" aria-label=${title} closedby="any">
        <div>
          <h2>${title}</h2>
          ${body(close)} ${ownButtons ? nothing : html`<footer><button @click=${close}>Close</button></footer>`}
        </div>
      </dialog>`,
      root,
    );
  draw();
  const dialog = root.querySelector('dialog')!;
  const unfollow = follow?.(draw, close);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      unfollow?.();
      root.host.remove();
      resolve();
    };
  });
}
