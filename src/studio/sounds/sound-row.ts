import { html, type TemplateResult } from 'lit';
import { Play, Square, X } from 'lucide';
import { HIGHEST_NOTE, noteName, parseNote } from '../../analysis/note-names.ts';
import type { LibrarySound } from '../../database/sound-library/library.ts';
import { stem } from '../../format/files/paths.ts';
import { iconButton, singleClick, toast } from '../ui/index.ts';

const SOURCES = { name: 'from its name', detected: 'detected', edited: 'set by you' };

export interface RowOptions {
  isMissing: boolean;
  isPlaying: boolean;
  listen(): void;
  setNote(note: number | undefined): void;
  remove(): void;
}

function describe({ channels, duration, rmsNormal }: LibrarySound): string {
  const width = ['mono', 'stereo'][channels - 1] ?? `${channels} ch`;
  return `${width} · ${duration.toFixed(duration < 10 ? 2 : 0)} s · ×${rmsNormal.toFixed(2)}`;
}

function noteField({ note, noteSource, path }: LibrarySound, { setNote }: RowOptions): TemplateResult {
  const shown = note === undefined ? '' : noteName(note);
  const change = ({ target }: Event): void => {
    const input = target as HTMLInputElement;
    const typed = parseNote(input.value);
    if (typed !== undefined) input.value = noteName(typed);
    if (typed !== undefined || input.value.trim() === '') return setNote(typed);
    toast(`“${input.value}” is not a note. Type a name such as F#3, or a number from 0 to ${HIGHEST_NOTE}.`, {
      severity: 'error',
    });
    input.value = shown;
  };
  const key = ({ key, target }: KeyboardEvent): void => {
    if (key === 'Escape') (target as HTMLInputElement).value = shown;
  };
  return html`<input
    class="input note ${noteSource ?? ''}"
    aria-label="Note of ${stem(path)}"
    title=${note === undefined ? 'Untuned' : `MIDI note ${note}, ${SOURCES[noteSource ?? 'edited'] ?? SOURCES.edited}`}
    placeholder="–"
    spellcheck="false"
    autocomplete="off"
    .value=${shown}
    @change=${change}
    @keydown=${key}
  />`;
}

export function soundRow(sound: LibrarySound, options: RowOptions): TemplateResult {
  const { id, path, sampleRate, rmsNormal } = sound;
  const { isMissing, isPlaying } = options;
  const name = stem(path);
  const details = `${path}\nSound ${id} · ${sampleRate} Hz · RMS factor ${rmsNormal.toFixed(4)}`;
  return html`<li>
    ${iconButton(isPlaying ? Square : Play, `Listen to ${name}`, options.listen, { pressed: isPlaying, disabled: isMissing })}
    <div class="about" title=${details}>
      <div class="truncate">${name}</div>
      <small class="truncate ${isMissing ? 'error-text' : 'muted'}"
        >${isMissing ? 'The file is missing' : describe(sound)}</small
      >
    </div>
    ${noteField(sound, options)}
    <span class="remove">${iconButton(X, `Remove ${name}`, singleClick(options.remove))}</span>
  </li>`;
}
