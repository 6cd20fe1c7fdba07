import { html, svg, type TemplateResult } from 'lit';
import { noteName } from '../../analysis/note-names.ts';
import type { Collection } from '../../database/sound-library/library.ts';

/** A piano's keys, and more when a sound lies outside them. */
const PIANO = { lowest: 21, highest: 108 };

/** A strip that shows which notes were recorded, and the stretch of keys that each serves. */
export function keyMap({ sounds }: Collection): TemplateResult | undefined {
  const notes = [...new Set(sounds.flatMap(({ note }) => note ?? []))].sort((a, b) => a - b);
  if (notes.length === 0) return undefined;
  const [low, high] = [Math.min(PIANO.lowest, notes[0]!) - 1, Math.max(PIANO.highest, notes.at(-1)!) + 1];
  const zones = notes.map((note, index) => {
    const from = index === 0 ? low : (notes[index - 1]! + note) / 2 + 0.25;
    const to = index === notes.length - 1 ? high : (note + notes[index + 1]!) / 2 - 0.25;
    return svg`<g>
      <title>${noteName(note)}</title>
      <rect class="zone" x=${from} width=${Math.max(0, to - from)} height="1" />
      <rect class="root" x=${note - 0.4} width="0.8" height="1" />
    </g>`;
  });
  const label = `Recorded notes: ${notes.map(noteName).join(', ')}`;
  return html`<svg
    class="key-map"
    role="img"
    aria-label=${label}
    viewBox="${low} 0 ${high - low} 1"
    preserveAspectRatio="none"
  >
    ${zones}
  </svg>`;
}
