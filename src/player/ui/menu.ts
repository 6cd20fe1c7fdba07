import { html, nothing, render, type TemplateResult } from 'lit';
import { Check, type IconNode } from 'lucide';
import { overlays } from './dialogs.ts';
import { icon } from './icon.ts';
import { focusedElement, formatKeys, stepIndex } from './keys.ts';

export interface MenuAction {
  label: string;
  icon?: IconNode;
  /** A second, quieter line. */
  detail?: string;
  keys?: string;
  checked?: boolean;
  /** It is one of several, of which one is checked. */
  radio?: boolean;
  disabled?: boolean;
  danger?: boolean;
  run(): unknown;
}

export type MenuItem = MenuAction | 'separator' | { heading: string };

const MARGIN = 8;

let current: { anchor: unknown; close(): void } | undefined;

function renderItem(item: MenuItem, close: () => void): TemplateResult {
  if (item === 'separator') return html`<hr />`;
  if ('heading' in item) return html`<div class="heading" role="presentation">${item.heading}</div>`;
  const mark = item.checked ? Check : item.icon;
  const choose = (): void => {
    close();
    if (overlays.attempt) overlays.attempt(() => item.run());
    else item.run();
  };
  return html`<button
    role=${item.checked === undefined ? 'menuitem' : item.radio ? 'menuitemradio' : 'menuitemcheckbox'}
    class=${item.danger ? 'error-text' : ''}
    tabindex="-1"
    aria-checked=${item.checked ?? nothing}
    ?disabled=${item.disabled}
    @click=${choose}
    @pointermove=${(event: Event) => (event.currentTarget as HTMLElement).focus({ preventScroll: true })}
  >
    <span class="mark">${mark && icon(mark)}</span>
    <span class="label">${item.label}${item.detail && html`<small>${item.detail}</small>`}</span>
    ${item.keys && html`<span class="keys" aria-hidden="true">${formatKeys(item.keys)}</span>`}
  </button>`;
}

function place(menu: HTMLElement, around: DOMRect): void {
  const { width, height } = menu.getBoundingClientRect();
  const left =
    around.left + width > innerWidth - MARGIN ? Math.min(around.right, innerWidth - MARGIN) - width : around.left;
  const below = around.bottom + 4;
  const top = below + height > innerHeight - MARGIN ? around.top - 4 - height : below;
  Object.assign(menu.style, { left: `${Math.max(MARGIN, left)}px`, top: `${Math.max(MARGIN, top)}px` });
}

/** Opens a menu under a button, or at the pointer. Called again for the same button, it closes the menu. */
export function showMenu(
  anchor: HTMLElement | { clientX: number; clientY: number },
  items: readonly MenuItem[],
  label?: string,
): void {
  const again = current?.anchor === anchor;
  current?.close();
  if (again) return;
  const button = anchor instanceof HTMLElement ? anchor : undefined;
  const opener = focusedElement();
  const menu = Object.assign(document.createElement('div'), { className: 'menu', popover: 'manual', role: 'menu' });
  menu.tabIndex = 0;
  menu.ariaLabel = label ?? button?.ariaLabel ?? (button?.matches('button') ? button.textContent.trim() : 'Actions');
  const listening = new AbortController();
  const setExpanded = (on: boolean): unknown => button?.ariaHasPopup && (button.ariaExpanded = String(on));
  const close = (): void => {
    current = undefined;
    listening.abort();
    setExpanded(false);
    menu.remove();
    opener?.focus({ preventScroll: true });
  };
  current = { anchor, close };
  render(
    items.map((item) => renderItem(item, close)),
    menu,
  );
  const root = overlays.root!();
  const dialog = button?.closest('dialog');
  (dialog && root.contains(dialog) ? dialog : (root.querySelector('dialog:modal, main') ?? root)).append(menu);
  menu.showPopover();
  setExpanded(true);
  place(
    menu,
    anchor instanceof HTMLElement ? anchor.getBoundingClientRect() : new DOMRect(anchor.clientX, anchor.clientY),
  );

  const entries = [...menu.querySelectorAll<HTMLElement>('button:enabled')];
  (entries.find((entry) => entry.matches('[role=menuitemradio][aria-checked=true]')) ?? entries[0] ?? menu).focus();
  menu.addEventListener('keydown', (event) => {
    event.stopPropagation();
    if (event.key === 'Enter' || event.key === ' ') return;
    event.preventDefault();
    if (event.key === 'Escape' || event.key === 'Tab') return close();
    const index = entries.indexOf(focusedElement()!);
    const inTurn = [...entries.slice(index + 1), ...entries];
    const byLetter = inTurn.find((entry) => entry.textContent.trim()[0]?.toLowerCase() === event.key.toLowerCase());
    (entries[stepIndex(event.key, index, entries.length, 'column') ?? -1] ?? byLetter)?.focus();
  });
  const { signal } = listening;
  const outside = (event: Event): boolean => !event.composedPath().some((node) => node === menu || node === button);
  addEventListener('pointerdown', (event) => outside(event) && close(), { capture: true, signal });
  for (const type of ['resize', 'blur']) addEventListener(type, close, { signal });
}
