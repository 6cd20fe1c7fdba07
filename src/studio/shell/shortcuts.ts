import { html, type TemplateResult } from 'lit';
import { showDialog } from '../../player/ui/dialogs.ts';
import { keyNames } from '../../player/ui/keys.ts';
import type { Commands, Shortcut } from './commands.ts';

function renderShortcut([keys, title]: Shortcut): TemplateResult {
  return html`<div>
    <dt>${title}</dt>
    <dd>${keyNames(keys).map((name) => html`<kbd>${name}</kbd>`)}</dd>
  </div>`;
}

export function showShortcuts(commands: Commands): Promise<void> {
  return showDialog({
    title: 'Keyboard shortcuts',
    width: 980,
    body: () =>
      html`<div class="shortcuts" tabindex="0" role="group" aria-label="Shortcuts">
        ${[...commands.shortcuts()].map(
          ([group, shortcuts]) =>
            html`<section>
              <h3 class="heading">${group}</h3>
              <dl>${shortcuts.map(renderShortcut)}</dl>
            </section>`,
        )}
      </div>`,
  });
}
