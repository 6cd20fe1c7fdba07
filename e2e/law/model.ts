/**
 * The law of state: whatever is done to an instrument, its picture, the channels and tables inside Csound, its sound and
 * a plain model agree. This is the model and the instrument; a driver works the real thing, with or without a page.
 */

import fc from 'fast-check';
import { wav } from '../../src/analysis/testing/wav.ts';

const slider = (id: string, left: number, more = {}) => ({
  type: 'verticalSlider',
  bounds: { left, top: 10, width: 40, height: 120 },
  channels: [{ id, range: { min: 0, max: 10, defaultValue: 2, increment: 1 } }],
  ...more,
});
const button = (id: string, top: number, more: object) => ({
  type: 'button',
  id,
  bounds: { left: 170, top, width: 80, height: 30 },
  ...more,
});

export const WIDGETS = [
  { type: 'form', size: { width: 420, height: 360 } },
  slider('gain', 10),
  slider('tone', 60),
  slider('brief', 110, { persistence: { preset: true, session: false } }),
  button('poke', 10, { latched: false }),
  button('back', 50, { action: 'undo' }),
  button('sound', 90, { type: 'fileButton', filters: '*.wav' }),
  {
    type: 'genTable',
    id: 'wave',
    bounds: { left: 10, top: 140, width: 400, height: 100 },
    tableNumber: 1,
    file: 'first.wav',
    selectableRegions: true,
    channels: [{ id: 'start' }, { id: 'length' }],
  },
  {
    type: 'genTable',
    id: 'steps',
    bounds: { left: 10, top: 250, width: 400, height: 100 },
    tableNumber: 2,
    editable: true,
    range: { min: 0, max: 8, increment: 1 },
  },
];

/** It has the habits that lose state: acting only on triggers, clearing the region, and reading a table at init. */
export const ORCHESTRA = `massign 0, 0
instr 1
  gkTone init 2
  kValue, kMoved cabbageGetValue "tone"
  if kMoved == 1 then
    gkTone = kValue
  endif
  SPath, kChosen cabbageGetValue "sound"
  if kChosen == 1 then
    schedulek 2, 0, 0
  endif
  if trigger(cabbageGetValue:k("poke"), 0.5, 0) == 1 then
    cabbageSetValue "gain", k(7)
  endif
  chnset table:i(0, 2), "firstStepAtInit"
  kSteps = table:k(0, 2) + table:k(1, 2) + table:k(2, 2) + table:k(3, 2)
  kControls = cabbageGetValue:k("gain") + gkTone + cabbageGetValue:k("brief")
  outall oscili(0.3, 200 + 30 * (kControls + kSteps) + (tableng:k(1) + cabbageGetValue:k("length")) / 20)
endin
instr 2
  SPath = cabbageGetValue:S("sound")
  if strlen(SPath) > 0 then
    iTable ftgen 1, 0, 0, -1, SPath, 0, 0, 0
    cabbageSet "wave", "tableNumber", 1
    cabbageSetValue "start", 0
    cabbageSetValue "length", 0
  endif
endin`;
export const SCORE = 'f2 0 -4 -2 1 1 1 1\ni1 0 z';

const FRAMES = { '': 8000, '/project/media/short.wav': 2000, '/project/media/long.wav': 12000 };
const noise = (length: number) => wav(Array.from({ length }, (_, i) => Math.sin(i * i) / 2));
export const FILES = {
  'media/first.wav': noise(8000),
  'media/short.wav': noise(2000),
  'media/long.wav': noise(12000),
};

const DEFAULTS = { gain: 2, tone: 2, brief: 2, sound: '', start: 0, length: 0, steps: [1, 1, 1, 1] };
const step = (name: string, fields = {}) => fc.record({ do: fc.constant(name), ...fields });
const presetName = fc.constantFrom('One', 'Two');

export const anyStep = fc.oneof(
  { weight: 3, arbitrary: step('move', { name: fc.constantFrom('gain', 'tone', 'brief'), value: fc.nat(10) }) },
  { weight: 2, arbitrary: step('choose', { file: fc.constantFrom('short.wav', 'long.wav') }) },
  { weight: 2, arbitrary: step('region', { from: fc.constantFrom(0.1, 0.3), to: fc.constantFrom(0.6, 0.9) }) },
  { weight: 2, arbitrary: step('draw', { index: fc.nat(3), value: fc.nat(8) }) },
  { weight: 3, arbitrary: step('run') },
  { weight: 2, arbitrary: step('load', { name: presetName }) },
  { weight: 2, arbitrary: step('save', { name: presetName }) },
  { weight: 2, arbitrary: step('stop') },
  { weight: 2, arbitrary: step('undo') },
  ...['poke', 'reset', 'rename', 'reload', 'reopen'].map((name) => ({ weight: 1, arbitrary: step(name) })),
);

export class Model {
  now = structuredClone(DEFAULTS);
  playing = false;
  preset: string | undefined;
  /** What the channel that began as "gain" is called in the text, and by the orchestra that is playing. */
  gain = 'gain';
  gainInRun = 'gain';
  /** Whether the table has been seen, or was kept, and so can be drawn on while stopped. */
  hasTable = false;
  readonly #presets = new Map();
  #undo = [];
  /** What the next Run must do: forget the control that is not kept, and clear the region for a sound just chosen. */
  #briefWasHeard = false;
  #soundIsNew = false;

  get frames() {
    return FRAMES[this.now.sound];
  }

  get hertz() {
    const { gain, tone, brief, steps, length } = this.now;
    return 200 + 30 * (gain + tone + brief + steps.reduce((a, b) => a + b)) + (this.frames + length) / 20;
  }

  /** Does a step to the real thing and to the model. */
  async take(step, driver) {
    const { now } = this;
    switch (step.do) {
      case 'move':
        await driver.move(step.name === 'gain' ? this.gain : step.name, step.value);
        return this.#change({ [step.name]: step.value });
      case 'choose': {
        const sound = `/project/media/${step.file}`;
        await driver.choose(step.file);
        this.#change({ sound }, sound === now.sound ? [] : ['start', 'length']);
        if (this.playing) Object.assign(now, { start: 0, length: 0 });
        return void (this.#soundIsNew = !this.playing);
      }
      case 'region':
        this.#soundIsNew = false;
        return this.#change(await driver.region(step.from, step.to, this.frames));
      case 'draw':
        if (!this.hasTable) return;
        await driver.draw(step.index, step.value);
        return this.#change({ steps: now.steps.with(step.index, step.value) });
      case 'poke':
        await driver.poke();
        if (!this.playing) this.#run();
        return void (now.gain = 7);
      case 'run':
        await driver.run();
        return this.#run();
      case 'stop':
        await driver.stop();
        return void (this.playing = false);
      case 'save':
        await driver.save(step.name);
        this.#presets.set(step.name, structuredClone(now));
        return void (this.preset = step.name);
      case 'load':
        if (!this.#presets.has(step.name)) return;
        await driver.load(step.name);
        return this.#recall(this.#presets.get(step.name), step.name);
      case 'reset':
        await driver.reset();
        return this.#recall(DEFAULTS, undefined);
      case 'undo': {
        await driver.undo();
        const { values = {}, ...rest } = this.#undo.pop() ?? {};
        this.#set(values);
        if ('sound' in values || 'start' in values || 'length' in values) this.#soundIsNew = false;
        return void Object.assign(this, rest);
      }
      case 'rename': {
        const to = this.gain === 'gain' ? 'level' : 'gain';
        await driver.rename(this.gain, to);
        return void (this.gain = to);
      }
      default:
        await driver[step.do]();
        if (step.do === 'reload') now.brief = DEFAULTS.brief;
        [this.playing, this.#briefWasHeard, this.#undo] = [false, false, []];
        this.hasTable = String(now.steps) !== String(DEFAULTS.steps);
    }
  }

  #run(carriesOn = false) {
    if (this.#briefWasHeard && !carriesOn) this.now.brief = DEFAULTS.brief;
    if (this.#soundIsNew && this.now.sound !== '') Object.assign(this.now, { start: 0, length: 0 });
    [this.playing, this.hasTable, this.#briefWasHeard, this.#soundIsNew] = [true, true, true, false];
    this.gainInRun = this.gain;
  }

  #set(values) {
    const losesSound = values.sound === '' && this.now.sound !== '';
    Object.assign(this.now, structuredClone(values));
    if ('brief' in values) this.#briefWasHeard = this.playing;
    // Only a new run can do without a sound that the orchestra has loaded.
    if (losesSound && this.playing) this.#run(true);
  }

  #change(values, alsoUndone = [], more = {}) {
    const changed = Object.keys(values).filter((key) => String(values[key]) !== String(this.now[key]));
    const keys = [...changed, ...alsoUndone];
    if (changed.length > 0)
      this.#undo.push({ values: Object.fromEntries(keys.map((key) => [key, this.now[key]])), ...more });
    this.#set(values);
  }

  #recall(values, preset) {
    const regions = values.sound === this.now.sound ? [] : ['start', 'length'];
    this.#change(values, regions, preset === this.preset ? {} : { preset: this.preset });
    this.hasTable ||= String(values.steps) !== String(DEFAULTS.steps);
    [this.preset, this.#soundIsNew] = [preset, false];
  }

  /** What a driver must observe. */
  get expected() {
    const { gain, steps, ...others } = this.now;
    const picture = { values: { ...others, [this.gain]: gain }, frames: this.frames, preset: this.preset };
    if (!this.playing) return { picture: { ...picture, ...(this.hasTable && { steps }) } };
    return { picture: { ...picture, steps }, csound: { values: { ...others, [this.gainInRun]: gain } } };
  }
}
