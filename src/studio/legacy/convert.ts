import { html } from 'lit';
import { convertToCabbage3 } from '../../format/cabbage2/convert.ts';
import type { Studio } from '../api.ts';
import { showDialog } from '../ui/index.ts';

/** Converts the open instrument in one edit, then says what was not carried over. */
export async function convert(studio: Studio): Promise<void> {
  const { edits, notes } = convertToCabbage3(studio.project);
  studio.documents.edit(edits);
  if (notes.length === 0) return studio.toast('Converted to Cabbage 3. Everything was carried over.');
  for (const { line, message } of notes) studio.log(`Converting, old line ${line}: ${message}`, 'warning');
  const undo = await showDialog<boolean>({
    title: 'Converted to Cabbage 3',
    width: 620,
    body: (close) =>
      html`<p>It sounds as it did. These were left out, or are now done another way:</p>
        <div style="max-height:40vh;overflow:auto" tabindex="0" role="group" aria-label="Notes">
          <table class="table">
            <tr>
              <th>Old line</th>
              <th>Note</th>
            </tr>
            ${notes.map(
              ({ line, message }) =>
                html`<tr>
                  <td class="muted">${line}</td>
                  <td style="white-space:normal;max-width:none">${message}</td>
                </tr>`,
            )}
          </table>
        </div>
        <footer>
          <button class="button" @click=${() => close(true)}>Undo</button>
          <button class="button primary" autofocus @click=${() => close()}>Done</button>
        </footer>`,
  });
  if (undo) studio.documents.undo();
}
