import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { createElement, type IconNode } from 'lucide';

/** A lucide icon, hidden from screen readers: `icon(Play)` after `import { Play } from 'lucide'`. */
export function icon(node: IconNode, size = 16): TemplateResult {
  const attributes = { class: 'icon', width: size, height: size, 'stroke-width': 1.75, 'aria-hidden': 'true' };
  return html`${guard([node, size], () => createElement(node, attributes))}`;
}

/** A button that shows only an icon. Its label is its name and its tooltip. */
export function iconButton(
  node: IconNode,
  label: string,
  click: (event: MouseEvent) => unknown,
  { pressed, disabled = false }: { pressed?: boolean; disabled?: boolean } = {},
): TemplateResult {
  return html`<button
    type="button"
    class="icon-button"
    aria-label=${label}
    title=${label}
    aria-pressed=${pressed ?? nothing}
    ?disabled=${disabled}
    @click=${click}
  >
    ${icon(node)}
  </button>`;
}

/** A click handler for what must not happen twice, so that a double click counts as one. */
export function singleClick(click: () => unknown): (event: MouseEvent) => void {
  return ({ detail }) => void (detail > 1 || click());
}

/** What a panel shows when it has nothing yet: what it is for, and how to begin. */
export function emptyState(node: IconNode, title: string, hint: unknown, action?: TemplateResult): TemplateResult {
  return html`<div class="empty">
    ${icon(node, 24)}<strong>${title}</strong>
    <p>${hint}</p>
    ${action}
  </div>`;
}
