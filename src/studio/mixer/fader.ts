/** A volume fader beside its meter. They share one scale, on which the height is the square root of the gain. */

import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';

const MARKS = [0, -6, -12, -24, -48];
/** What is left of a meter's height after each status, of which there are thirty a second. */
const FALL = 0.92;
const HOLD_MS = 1200;

export function decibels(gain: number): string {
  return gain > 0
    ? `${(20 * Math.log10(gain))
        .toFixed(1)
        .replace(/^-(0\.0)/, '$1')
        .replace('-', '−')} dB`
    : '−∞ dB';
}

export function numberOf(event: Event): number {
  return (event.target as HTMLInputElement).valueAsNumber;
}

/** `volume` is from 0 to 100. */
export function renderFader(volume: number, move: (volume: number) => void): TemplateResult {
  const mark = (level: number): TemplateResult => html`<span style="--at: ${10 ** (level / 40)}">${-level}</span>`;
  return html`<div class="fader">
    <div class="scale" aria-hidden="true">${MARKS.map(mark)}</div>
    <input
      type="range"
      aria-label="Volume"
      aria-orientation="vertical"
      aria-valuetext=${decibels(volume / 100)}
      .value=${live(String(Math.round(10 * Math.sqrt(volume))))}
      @input=${(event: Event) => move(numberOf(event) ** 2 / 100)}
      @dblclick=${() => move(100)}
    />
    <div class="level" role="meter" aria-label="Level" aria-valuenow="0"><i></i><i></i></div>
  </div>`;
}

const shown = new WeakMap<Element, { height: number; held: number; heldAt: number }>();

/** Moves a meter. It is done thirty times a second, so it goes round the templates. */
export function showLevel(meter: Element, peaks: readonly number[]): void {
  const now = performance.now();
  const heights = [...meter.querySelectorAll('i')].map((bar, side) => {
    const state = shown.get(bar) ?? { height: 0, held: 0, heldAt: 0 };
    const height = Math.sqrt(peaks[side] ?? 0);
    state.height = Math.max(Math.min(1, height), state.height * FALL);
    if (height >= state.held || now - state.heldAt > HOLD_MS) [state.held, state.heldAt] = [height, now];
    shown.set(bar, state);
    bar.style.setProperty('--level', state.height.toFixed(2));
    bar.style.setProperty('--held', Math.min(1, state.held).toFixed(2));
    bar.classList.toggle('clipped', state.held > 1);
    return state.held;
  });
  const loudest = Math.max(...heights);
  const text = loudest > 0 ? decibels(loudest ** 2) : 'Silent';
  if (meter.ariaValueText === text) return;
  meter.ariaValueNow = String(Math.round(100 * Math.min(1, loudest)));
  meter.ariaValueText = text;
}
