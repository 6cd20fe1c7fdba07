import { html, type TemplateResult } from 'lit';
import { CircleAlert, Info, TriangleAlert, X } from 'lucide';
import type { Banner } from '../api.ts';
import { icon, iconButton } from '../../player/ui/icon.ts';
import { attempt } from '../ui/toasts.ts';

const ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };

/** A banner without `dismiss` stays until its cause is gone. */
export function renderBanner(
  { message, severity = 'info', actions = [] }: Banner,
  dismiss?: () => void,
): TemplateResult {
  return html`<div class="banner ${severity}" role=${severity === 'info' ? 'status' : 'alert'}>
    ${icon(ICONS[severity])}
    <p>${message}</p>
    ${actions.map((action) => html`<button class="button" @click=${() => attempt(() => action.run())}>${action.label}</button>`)}
    ${dismiss && iconButton(X, 'Dismiss', dismiss)}
  </div>`;
}
