import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { Headphones, Pause, Play, Square, X } from 'lucide';
import { DBMSG_EJECT, DBMSG_PLAY, DBMSG_STOP, MIC_ENABLED, type Strip } from '../../audio/mixer/index.ts';
import { MAX_NAME_LENGTH } from '../../project/names.ts';
import { icon, iconButton } from '../ui/index.ts';
import type { Channel } from './board.ts';
import { decibels, numberOf, renderFader } from './fader.ts';
import { PITCH_RANGE } from './setup.ts';

/** A button that lights up. `kind` gives its colour. */
function key(kind: string, label: string, face: unknown, on: boolean, press: () => unknown): TemplateResult {
  return html`<button class="key ${kind}" aria-label=${label} title=${label} aria-pressed=${on} @click=${press}>
    ${face}
  </button>`;
}

function renderName(strip: Strip): TemplateResult {
  const { name } = strip.settings;
  const rename = (event: Event): void => strip.set({ name: (event.target as HTMLInputElement).value.trim() || name });
  return html`<input
    class="name"
    aria-label="Name"
    title=${name}
    maxlength=${MAX_NAME_LENGTH}
    spellcheck="false"
    .value=${name}
    @change=${rename}
    @blur=${(event: Event) => ((event.target as HTMLInputElement).value = strip.settings.name)}
  />`;
}

function renderPitch(strip: Strip): TemplateResult {
  const offset = strip.pitch - 100;
  const text = `${offset > 0 ? '+' : offset < 0 ? '−' : ''}${Math.abs(offset).toFixed(1)}%`;
  return html`<label class="pitch" title=${strip.settings.flags & MIC_ENABLED ? 'Pitch' : 'Pitch and speed'}>
    <input
      type="range"
      aria-label="Pitch"
      min=${100 - PITCH_RANGE}
      max=${100 + PITCH_RANGE}
      step="0.1"
      aria-valuetext=${text}
      .value=${live(String(strip.pitch))}
      @input=${(event: Event) => strip.set({ pitch: numberOf(event) })}
      @dblclick=${() => strip.set({ pitch: 100 })}
    />
    <span class="reading" aria-hidden="true">${offset === 0 ? 'Pitch' : text}</span>
  </label>`;
}

export interface StripActions {
  /** Cue was turned on. */
  cued(): void;
  /** The strip has gone, and the focus with it. */
  removed(): void;
}

export function renderStrip({ strip, source, waiting }: Channel, actions: StripActions): TemplateResult {
  const { name, left, muted, paused, cued, side } = strip.settings;
  const { playing, option, kind, missing } = source;
  const end = (which: 'left' | 'right', letter: string): TemplateResult =>
    key('side', `Crossfader side ${letter}`, letter, side === which, () =>
      strip.set({ side: side === which ? 'none' : which }),
    );
  const cue = (): void => {
    strip.set({ cued: !cued });
    if (!cued) actions.cued();
  };
  const remove = (): void => {
    strip.tell(DBMSG_EJECT);
    actions.removed();
  };
  return html`<div
    class="strip"
    role="group"
    aria-label="Strip ${strip.index + 1}: ${name}"
    data-strip=${strip.index}
    style="--index: ${strip.index}"
  >
    ${renderName(strip)}
    <div class="kind">
      <span class="truncate ${missing ? 'error-text' : ''}">${waiting && !missing ? 'Starts with Run' : kind}</span
      >${strip.index > 0 ? iconButton(X, 'Remove', remove) : nothing}
    </div>
    ${renderFader(left, (volume) => strip.set({ left: volume, right: volume }))}
    <div class="keys">
      ${key(waiting && !missing ? 'play waiting' : 'play', 'Play', icon(playing ? Square : Play, 12), playing, () => strip.tell(playing ? DBMSG_STOP : DBMSG_PLAY))}
      ${key('pause', 'Pause', icon(Pause, 13), paused, () => strip.set({ paused: !paused }))}
      ${key('mute', 'Mute', 'M', muted, () => strip.set({ muted: !muted }))}
      ${key('cue', 'Cue', icon(Headphones, 14), cued, cue)}
      ${option && key('option', option.label, icon(option.icon, 14), option.on, () => option.toggle())}
    </div>
    <div class="ends">
      <span class="reading" aria-hidden="true">${decibels(left / 100)}</span>${end('left', 'A')}${end('right', 'B')}
    </div>
    ${renderPitch(strip)}
  </div>`;
}
