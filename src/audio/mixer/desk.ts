import { Emitter } from '../../format/emitter.ts';
import { MIC_ENABLED } from './constants.ts';
import { STRIPS, type CueMode, type MixerCommand, type MixerStatus, type StripMix } from './protocol.ts';
import { checkRange, Strip } from './strip.ts';

export interface DeskSettings {
  /** From 0 to 100. */
  master: number;
  /** From 0, the left end, to 1. Both ends are at full level in the centre. */
  crossfader: number;
  cueMode: CueMode;
}

const SHUT: StripMix = { left: 0, right: 0, cue: false, speed: 1, transposition: 1 };
const FADE_STEP_MS = 10;

/** A mixer's strips and controls, apart from where its sound is made. */
export abstract class Desk {
  /** A setting has changed, here or on a strip, or a strip has come or gone. */
  readonly changes = new Emitter<void>();
  /** The peaks are new. */
  readonly levels = new Emitter<void>();
  #strips: Strip[] = [];
  #settings: DeskSettings = { master: 100, crossfader: 0.5, cueMode: 'off' };
  #peaks: readonly [number, number] = [0, 0];
  #closed = false;
  #serial = 0;
  #fading: ReturnType<typeof setInterval> | undefined;

  /** Those in use, in order. */
  get strips(): readonly Strip[] {
    return this.#strips;
  }

  get settings(): Readonly<DeskSettings> {
    return this.#settings;
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** The master's left and right. Above 1, the sound is being clipped. */
  get peaks(): readonly [number, number] {
    return this.#peaks;
  }

  /** Whether what comes out is simply one strip's source, or nothing. */
  get transparent(): boolean {
    const { master, cueMode } = this.#settings;
    const isOpen = (strip: Strip): boolean => this.#mixOf(strip).left === 1 && this.#mixOf(strip).right === 1;
    return this.#strips.length <= 1 && this.#strips.every(isOpen) && master === 100 && cueMode === 'off';
  }

  /** Takes a strip, by default the first that is free. Undefined when it is in use. */
  open(name: string, index?: number): Strip | undefined {
    const free = [...Array(STRIPS).keys()].filter((each) => !this.#strips.some((strip) => strip.index === each));
    const chosen = index ?? free[0];
    if (this.#closed || chosen === undefined || !free.includes(chosen)) return undefined;
    const strip = new Strip(chosen, name, {
      send: (command) => this.send(command),
      nextSerial: () => ++this.#serial,
      changed: () => this.#changed(),
    });
    this.#strips = [...this.#strips, strip].sort((a, b) => a.index - b.index);
    this.#changed();
    return strip;
  }

  /** Moving the crossfader ends a fade. Throws on a value out of range. */
  set(change: Partial<DeskSettings>): void {
    const settings = { ...this.#settings, ...change };
    checkRange('The volume', settings.master, 0, 100);
    checkRange('The crossfader', settings.crossfader, 0, 1);
    if ('crossfader' in change) clearInterval(this.#fading);
    this.#settings = settings;
    this.#changed();
  }

  /** Moves the crossfader by itself. */
  fadeTo(position: number, seconds: number): void {
    checkRange('The crossfader', position, 0, 1);
    if (!(seconds > 0)) return this.set({ crossfader: position });
    const [from, start] = [this.#settings.crossfader, performance.now()];
    clearInterval(this.#fading);
    this.#fading = setInterval(() => {
      const done = (performance.now() - start) / (1000 * seconds);
      if (done >= 1) return this.set({ crossfader: position });
      this.#settings = { ...this.#settings, crossfader: from + (position - from) * done };
      this.#changed();
    }, FADE_STEP_MS);
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    clearInterval(this.#fading);
    for (const strip of this.#strips) strip.close();
    this.send({ type: 'close' });
  }

  protected abstract send(command: MixerCommand): void;

  protected hear({ peaks, played }: MixerStatus): void {
    const pairAt = (index: number): [number, number] => [peaks[2 * index]!, peaks[2 * index + 1]!];
    for (const strip of this.#strips) strip.hear(pairAt(strip.index), played[strip.index]!);
    this.#peaks = pairAt(STRIPS);
    this.levels.emit();
  }

  #mixOf({ settings: { left, right, muted, cued, side, flags }, speed, pitch }: Strip): StripMix {
    const { crossfader } = this.#settings;
    const fade = Math.min(1, { left: 2 * (1 - crossfader), right: 2 * crossfader, none: 1 }[side]);
    const gain = muted ? 0 : fade;
    const transposition = flags & MIC_ENABLED ? pitch / 100 : 1;
    return { left: (gain * left) / 100, right: (gain * right) / 100, cue: cued, speed, transposition };
  }

  #changed(): void {
    this.#strips = this.#strips.filter(({ closed }) => !closed);
    const strips = Array<StripMix>(STRIPS).fill(SHUT);
    for (const strip of this.#strips) strips[strip.index] = this.#mixOf(strip);
    const { master, cueMode } = this.#settings;
    this.send({ type: 'mix', mix: { strips, master: master / 100, cueMode } });
    this.changes.emit();
  }
}
