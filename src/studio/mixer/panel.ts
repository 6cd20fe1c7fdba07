import { html, nothing, render, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { repeat } from 'lit/directives/repeat.js';
import { ChevronDown, Headphones, Plus, RotateCcw, SlidersVertical } from 'lucide';
import type { Studio } from '../api.ts';
import { attempt, icon, iconButton } from '../ui/index.ts';
import { Adding } from './adding.ts';
import { Board } from './board.ts';
import { decibels, numberOf, renderFader, showLevel } from './fader.ts';
import './mixer.css';
import { renderStrip, type StripActions } from './strip-view.ts';

const FADE_SECONDS = 2;
const FADES = [
  [0, 'A', 'Fade to A'],
  [0.5, 'Both', 'Fade to both'],
  [1, 'B', 'Fade to B'],
] as const;

/** The drawer's panel. It goes on mixing while another tab is showing. */
export class MixerPanel {
  readonly element = Object.assign(document.createElement('div'), { className: 'mixer' });
  readonly #studio: Studio;
  readonly board: Board;
  readonly #adding: Adding;
  #isStale = false;
  #wasInUse = false;
  #wasPlaying = false;

  readonly #actions: StripActions = {
    cued: () => {
      if (this.board.mixer.settings.cueMode === 'off') this.#chooseCue(this.element.querySelector('.cue-output')!);
    },
    removed: () => queueMicrotask(() => this.element.querySelector<HTMLElement>('.add button')?.focus()),
  };

  constructor(studio: Studio) {
    this.#studio = studio;
    this.board = new Board(studio);
    this.#adding = new Adding(studio, this.board);
    this.board.changes.subscribe(() => this.#update());
    this.board.levels.subscribe(() => this.#showLevels());
    // Otherwise a forgotten mute would look like a broken instrument.
    const reminder = (): TemplateResult =>
      iconButton(SlidersVertical, 'The mixer is in use', () => studio.showPanel('mixer'));
    studio.addTopBarItem({
      slot: 'end',
      order: -2,
      render: () => (this.#wasInUse ? html`<span class="mixer-in-use">${reminder()}</span>` : undefined),
    });
    this.#update();
  }

  addFile(path: string): Promise<void> {
    return this.#adding.addFile(path);
  }

  #update(): void {
    if (this.#isStale) return;
    this.#isStale = true;
    queueMicrotask(() => {
      this.#isStale = false;
      render(this.#render(), this.element);
      const { isInUse, playing } = this.board;
      if (this.#wasInUse === isInUse && this.#wasPlaying === playing) return;
      [this.#wasInUse, this.#wasPlaying] = [isInUse, playing];
      this.#studio.refresh();
    });
  }

  #showLevels(): void {
    if (!this.element.isConnected) return;
    const { mixer } = this.board;
    const show = (within: string, peaks: readonly number[]): void => {
      const meter = this.element.querySelector(`${within} .level`);
      if (meter) showLevel(meter, peaks);
    };
    for (const { index, peaks } of mixer.strips) show(`[data-strip="${index}"]`, peaks);
    show('.master', mixer.peaks);
  }

  #chooseCue(anchor: HTMLElement): void {
    void attempt(() => this.board.cueing.showMenu(anchor, this.board.mixer));
  }

  #reset(): void {
    this.board.reset();
    this.#actions.removed();
  }

  #renderAdd(): TemplateResult {
    const choose = (event: Event): void => this.#adding.showMenu(event.currentTarget as HTMLElement);
    const isAlone = this.board.channels.length === 1;
    return html`<div class="add">
      <button aria-haspopup="menu" @click=${choose}>${icon(Plus, 20)}Add a strip</button>
      ${isAlone ? html`<p>Hear this instrument with a sound or the input, or compare it with another.</p>` : nothing}
    </div>`;
  }

  #renderCrossfader(): TemplateResult {
    const { mixer } = this.board;
    const { crossfader } = mixer.settings;
    const toward = `${Math.round(Math.abs(200 * crossfader - 100))}% towards ${crossfader < 0.5 ? 'A' : 'B'}`;
    const fade = ([position, face, label]: (typeof FADES)[number]): TemplateResult =>
      html`<button class="key" aria-label=${label} title=${label} @click=${() => mixer.fadeTo(position, FADE_SECONDS)}>
        ${face}
      </button>`;
    return html`<div class="crossfader">
      <span class="heading">Crossfader</span>
      <input
        type="range"
        aria-label="Crossfader"
        aria-valuetext=${crossfader === 0.5 ? 'Centre' : toward}
        .value=${live(String(Math.round(100 * crossfader)))}
        @input=${(event: Event) => mixer.set({ crossfader: numberOf(event) / 100 })}
        @dblclick=${() => mixer.set({ crossfader: 0.5 })}
      />
      <div class="fades">${FADES.map(fade)}</div>
    </div>`;
  }

  #render(): TemplateResult {
    const { mixer, channels, isFull, isInUse } = this.board;
    const { master } = mixer.settings;
    const cue = this.board.cueing.describe(mixer);
    return html`<div class="strips">
        ${repeat(
          channels,
          ({ strip }) => strip,
          (channel) => renderStrip(channel, this.#actions),
        )}
        ${isFull ? nothing : this.#renderAdd()}
      </div>
      <div class="master" role="group" aria-label="Master">
        <div class="routing">
          <button
            class="button quiet reset"
            title="Remove the other strips, and put every control back"
            ?disabled=${!isInUse}
            @click=${() => this.#reset()}
          >
            ${icon(RotateCcw, 14)}Reset the mixer
          </button>
          <span class="heading">Cue</span>
          <button
            class="button cue-output"
            aria-haspopup="menu"
            aria-label="Cue output: ${cue}"
            @click=${(event: Event) => this.#chooseCue(event.currentTarget as HTMLElement)}
          >
            ${icon(Headphones, 14)}<span class="truncate">${cue}</span>${icon(ChevronDown, 14)}
          </button>
          ${this.#renderCrossfader()}
        </div>
        <div class="output">
          <span class="heading">Master</span>
          ${renderFader(master, (volume) => mixer.set({ master: volume }))}
          <span class="reading" aria-hidden="true">${decibels(master / 100)}</span>
        </div>
      </div>`;
  }
}
