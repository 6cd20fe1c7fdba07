const FLOOR_DB = -54;
/** How much of the meter's length a level falls in a second. */
const FALL = 0.9;
/** It lights whole segments, so most frames change nothing and the page need not be painted. */
const SEGMENTS = 26;
const WINDOW = 2048;
const SPEAK_EVERY_MS = 250;

/** The output's peak level, left and right. It costs nothing while the instrument is stopped. */
export class LevelMeter {
  readonly element = Object.assign(document.createElement('div'), {
    className: 'meter',
    role: 'meter',
    title: 'Output level',
    ariaLabel: 'Output level',
    ariaValueMin: String(FLOOR_DB),
    ariaValueMax: '0',
  });
  readonly #bars = [0, 1].map(() => ({ element: this.element.appendChild(document.createElement('i')), level: 0 }));
  readonly #samples = new Float32Array(WINDOW);
  #tap: { source: AudioNode; input: AudioNode; analysers: AnalyserNode[] } | undefined;
  #frame = 0;
  #drawnAt = 0;
  #spokenAt = 0;

  constructor() {
    this.#speak(0);
  }

  /** Listens to a node, or with none comes to rest. */
  follow(source: AudioNode | undefined): void {
    cancelAnimationFrame(this.#frame);
    if (source && source !== this.#tap?.source) {
      const { context } = source;
      const input = new GainNode(context, { channelCount: 2, channelCountMode: 'explicit' });
      const splitter = input.connect(new ChannelSplitterNode(context, { numberOfOutputs: 2 }));
      const analysers = this.#bars.map(() => new AnalyserNode(context, { fftSize: WINDOW }));
      analysers.forEach((analyser, side) => splitter.connect(analyser, side));
      this.#tap = { source, input, analysers };
    }
    if (source && this.#tap) {
      source.connect(this.#tap.input);
      this.#frame = requestAnimationFrame(this.#draw);
    } else {
      for (const bar of this.#bars) bar.element.style.setProperty('--level', String((bar.level = 0)));
      this.#speak(0);
    }
  }

  readonly #draw = (now: number): void => {
    const fallen = (FALL * (now - this.#drawnAt)) / 1000;
    this.#drawnAt = now;
    this.#bars.forEach((bar, side) => {
      this.#tap?.analysers[side]?.getFloatTimeDomainData(this.#samples);
      let peak = 0;
      for (const sample of this.#samples) peak = Math.max(peak, Math.abs(sample));
      const level = 1 - (20 * Math.log10(peak)) / FLOOR_DB;
      bar.level = Math.min(1, Math.max(0, level || 0, bar.level - fallen));
      bar.element.style.setProperty('--level', (Math.round(bar.level * SEGMENTS) / SEGMENTS).toFixed(3));
    });
    if (now - this.#spokenAt > SPEAK_EVERY_MS) {
      this.#spokenAt = now;
      this.#speak(Math.max(...this.#bars.map(({ level }) => level)));
    }
    this.#frame = requestAnimationFrame(this.#draw);
  };

  #speak(level: number): void {
    const decibels = Math.round(FLOOR_DB * (1 - level));
    this.element.ariaValueNow = String(decibels);
    this.element.ariaValueText = level > 0 ? `${decibels} dB` : 'Silent';
  }
}
