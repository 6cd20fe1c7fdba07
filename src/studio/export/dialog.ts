import { html, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { live } from 'lit/directives/live.js';
import type { Studio } from '../api.ts';
import { icon, showDialog } from '../ui/index.ts';
import './export.css';
import type { ExportTarget, Page, PageHost } from './page.ts';
import { TARGETS } from './targets.ts';

let lastTarget = TARGETS[0].id;
let isOpen = false;

export async function showExportDialog(studio: Studio, first = lastTarget): Promise<void> {
  if (isOpen) return;
  isOpen = true;
  let target = TARGETS[0];
  let page: Page | undefined;
  const host: PageHost = {
    studio,
    update: () => undefined,
    close: () => undefined,
    show(id) {
      page?.leave?.();
      target = TARGETS.find((each) => each.id === id) ?? target;
      lastTarget = target.id;
      page = target.open(host);
      host.update();
    },
  };
  const choice = (each: ExportTarget): TemplateResult =>
    html`<label>
      <input
        class="covering"
        type="radio"
        name="export-target"
        aria-label=${each.title}
        ?autofocus=${each === target}
        .checked=${live(each === target)}
        @change=${() => host.show(each.id)}
      />
      ${icon(each.icon, 18)}<strong>${each.title}</strong><small>${each.hint}</small>
    </label>`;

  host.show(first);
  await showDialog({
    title: 'Export',
    width: 780,
    body(close, update) {
      Object.assign(host, { close: () => close(), update });
      return html`<div class="export">
        <div class="targets" role="radiogroup" aria-label="Target">${TARGETS.map(choice)}</div>
        <div class="page" role="region" tabindex="0" aria-label="Details">
          <p>${target.summary}</p>
          ${keyed(page, page?.body())}
        </div>
        <footer>${keyed(page, page?.actions())}</footer>
      </div>`;
    },
  });
  page?.leave?.();
  isOpen = false;
}
