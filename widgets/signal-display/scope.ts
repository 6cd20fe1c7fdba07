import { css, html, LitElement, type PropertyValues, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { fitCanvas, PixelRatioWatcher } from '../base/canvas.ts';
import { ownTag } from '../base/tags.ts';
import { drawLissajous, drawSpectrum, drawWaveform, Spectrogram, type PlotLook, type Spectrum } from './plots.ts';
import { Tap } from './tap.ts';

export type ScopeKind = 'waveform' | 'spectrum' | 'spectrogram' | 'lissajous';

/** A waveform draws the first of `samples`, and a Lissajous figure the first two. */
export interface Signal {
  samples?: readonly (Float32Array | undefined)[];
  spectrum?: Spectrum;
}

const SPECTROGRAM_PIXELS_PER_MS = 0.06;
const MOST_SPECTROGRAM_STEP = 8;
const INAUDIBLE = 1e-5;

function isSilent({ samples = [], spectrum }: Signal): boolean {
  return [...samples, spectrum?.magnitudes].every((values) => !values?.some((value) => Math.abs(value) > INAUDIBLE));
}

/**
 * A live picture of an audio node, or of the signals given to {@link Scope.show}. It rests while it is off the screen.
 *
 * Its text and grid take the CSS `color` and font; `--scope-trace` colours the signal.
 */
@customElement(ownTag('savoy-scope'))
export class Scope extends LitElement {
  static override styles = css`
    :host {
      display: block;
      position: relative;
      font-size: 10px;
    }

    canvas {
      position: absolute;
      width: 100%;
      height: 100%;
      outline-color: var(--scope-trace, #93d200);
    }
  `;

  @property() kind: ScopeKind = 'waveform';
  @property({ attribute: false }) source: AudioNode | undefined;
  @property({ type: Number }) lineWidth = 1.5;
  @property({ attribute: false }) logarithmic = true;
  @property({ attribute: false }) grid = true;
  @property({ attribute: false }) rainbow = false;
  /** Holds the picture of the audio node. */
  @property({ type: Boolean }) frozen = false;
  /** How much a transform enlarges the element. */
  @property({ type: Number }) scale = 1;

  readonly #spectrogram = new Spectrogram();
  readonly #resizes = new ResizeObserver(([entry]) => {
    this.#size = entry!.contentRect;
    this.requestUpdate();
  });
  readonly #sight = new IntersectionObserver((entries) => {
    this.#onScreen = entries.at(-1)!.isIntersecting;
    this.requestUpdate();
  });
  #size = { width: 0, height: 0 };
  #onScreen = false;
  #tap: Tap | undefined;
  #signal: Signal = {};
  /** Whether the signal has changed since it was drawn. */
  #fresh = false;
  /** A spectrum that came before the last was drawn. Sound is made in bursts, so the next frame often brings none. */
  #next: Signal | undefined;
  #stale = true;
  #frame = 0;
  #drawnAt = 0;

  constructor() {
    super();
    new PixelRatioWatcher(this);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#resizes.observe(this);
    this.#sight.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#resizes.disconnect();
    this.#sight.disconnect();
    this.#onScreen = false;
    this.#listen();
  }

  show(signal: Signal): void {
    const waits = this.#fresh && this.#frame !== 0 && signal.spectrum !== undefined;
    [this.#signal, this.#next] = waits ? [this.#next ?? this.#signal, signal] : [signal, undefined];
    this.#fresh = true;
    this.#schedule();
  }

  protected override updated(changes: PropertyValues): void {
    if (changes.has('kind') || changes.has('source')) [this.#signal, this.#next] = [{}, undefined];
    this.#stale = true;
    this.#listen();
    this.#schedule();
  }

  #listen(): void {
    const source = this.#onScreen ? this.source : undefined;
    if (this.#tap?.source === source) return;
    this.#tap?.dispose();
    this.#tap = source && new Tap(source);
  }

  #schedule(): void {
    if (this.#frame !== 0 || !this.#onScreen) return;
    this.#frame = requestAnimationFrame((now) => {
      if (this.#tap && !this.frozen) this.#read(this.#tap);
      if (this.#fresh || this.#stale) this.#draw(now);
      this.#frame = 0;
      if (this.#next) this.show(this.#next);
      if (this.#tap && !this.frozen) this.#schedule();
    });
  }

  #read(tap: Tap): void {
    const { kind } = this;
    const signal: Signal = kind.startsWith('spectr')
      ? { spectrum: tap.spectrum() }
      : { samples: kind === 'waveform' ? [tap.waveform()] : tap.sides() };
    this.#fresh = !(isSilent(signal) && isSilent(this.#signal));
    this.#signal = signal;
  }

  #draw(now: number): void {
    const canvas = this.renderRoot.querySelector('canvas');
    const surface = canvas && fitCanvas(canvas, this.#size.width, this.#size.height, this.scale);
    if (!surface) return;
    const { outlineColor: trace, color: text, fontFamily: font, fontSize } = getComputedStyle(canvas);
    const { lineWidth, logarithmic, grid, rainbow } = this;
    const look: PlotLook = { trace, text, font, fontSize: parseFloat(fontSize), lineWidth, logarithmic, grid, rainbow };
    const { samples = [], spectrum } = this.#signal;
    surface.context.clearRect(0, 0, surface.width, surface.height);
    if (this.kind === 'waveform') drawWaveform(surface, look, samples[0]);
    else if (this.kind === 'lissajous') drawLissajous(surface, look, samples[0], samples[1]);
    else if (this.kind === 'spectrum') drawSpectrum(surface, look, spectrum);
    else {
      const step = Math.min(MOST_SPECTROGRAM_STEP, (now - this.#drawnAt) * SPECTROGRAM_PIXELS_PER_MS);
      if (spectrum && this.#fresh) this.#spectrogram.add(surface, look, spectrum, step);
      this.#spectrogram.draw(surface, look, spectrum?.sampleRate);
    }
    this.#drawnAt = now;
    this.#fresh = this.#stale = false;
  }

  protected override render(): TemplateResult {
    return html`<canvas></canvas>`;
  }
}
