import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { Circle, Metronome } from 'lucide';
import { TRANSPORT_DEFAULTS, type Transport } from '../../format/cabbage2/transport.ts';
import { clamp } from '../../state/range.ts';
import type { Studio } from '../api.ts';
import { iconButton } from '../ui/index.ts';

const SLOWEST = 10;
const FASTEST = 999;
const METRES = ['2/4', '3/4', '4/4', '5/4', '6/8', '7/8', '9/8', '12/8'];

/** The tempo and play state that a plug-in's host would have. They last from one project to the next. */
export class TransportBar {
  readonly #studio: Studio;
  readonly #transport: Transport = { ...TRANSPORT_DEFAULTS };

  constructor(studio: Studio) {
    this.#studio = studio;
  }

  send(change: Partial<Transport> = this.#transport): void {
    Object.assign(this.#transport, change);
    for (const [channel, value] of Object.entries(change))
      this.#studio.instrument.controls.write(channel, value, { scope: 'all' });
    this.#studio.refresh();
  }

  render(): TemplateResult {
    const { HOST_BPM, IS_PLAYING, IS_RECORDING, TIME_SIG_NUM, TIME_SIG_DENOM } = this.#transport;
    const { text } = this.#studio.instrument.model;
    const setTempo = ({ target }: Event): void => {
      const tempo = (target as HTMLInputElement).valueAsNumber;
      this.send({ HOST_BPM: Number.isNaN(tempo) ? HOST_BPM : clamp(tempo, SLOWEST, FASTEST) });
    };
    const setMetre = ({ target }: Event): void => {
      const [beats = 4, note = 4] = (target as HTMLSelectElement).value.split('/').map(Number);
      this.send({ TIME_SIG_NUM: beats, TIME_SIG_DENOM: note });
    };
    const record = (): void => this.send({ IS_RECORDING: 1 - IS_RECORDING });
    return html`<div
      role="group"
      aria-label="Host transport"
      style="display:flex;align-items:center;gap:var(--space-1)"
    >
      ${iconButton(Metronome, 'Host playing', () => this.send({ IS_PLAYING: 1 - IS_PLAYING }), {
        pressed: IS_PLAYING === 1,
      })}
      ${text.includes('IS_RECORDING') ? iconButton(Circle, 'Host recording', record, { pressed: IS_RECORDING === 1 }) : ''}
      <input
        class="input"
        style="width:68px"
        type="number"
        step="any"
        aria-label="Tempo"
        title="Tempo, in beats a minute"
        min=${SLOWEST}
        max=${FASTEST}
        value=${HOST_BPM}
        @change=${(event: Event) => {
          setTempo(event);
          (event.target as HTMLInputElement).valueAsNumber = this.#transport.HOST_BPM;
        }}
      />
      <span class="muted">BPM</span>
      ${
        text.includes('TIME_SIG_')
          ? html`<select class="input" style="width:auto" aria-label="Time signature" @change=${setMetre}>
              ${METRES.map(
                (metre) =>
                  html`<option .selected=${live(metre === `${TIME_SIG_NUM}/${TIME_SIG_DENOM}`)}>${metre}</option>`,
              )}
            </select>`
          : ''
      }
    </div>`;
  }
}
