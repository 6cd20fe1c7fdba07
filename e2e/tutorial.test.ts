import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { encodeWav } from '../src/engine/files/wav.ts';
import { DAMAGED_SOUNDS } from '../src/engine/testing/damaged-sounds.ts';
import { peak, pitch, play, sine } from '../src/engine/testing/index.ts';

const read = (path: string) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');

/** What the tutorial's first part draws. */
const WIDGETS = [
  { type: 'form' },
  {
    type: 'genTable',
    id: 'wave',
    tableNumber: 1,
    selectableRegions: true,
    channels: [{ id: 'start' }, { id: 'length' }],
  },
  { type: 'fileButton', channels: [{ id: 'sound', type: 'string' }] },
  { type: 'rotarySlider', channels: [{ id: 'speed', range: { min: 0.25, max: 2, defaultValue: 1 } }] },
];

/** Not the engine's rate, so that the code must allow for it. */
const RATE = 44100;
const PART = RATE / 5;

/** A stereo file with a fifth of a second of each tone. */
function tones(...pitches: number[]) {
  const samples = Float32Array.from(pitches.flatMap((hertz) => [...sine(hertz, PART / RATE, 0.5, RATE)]));
  return encodeWav({ sampleRate: RATE, channels: [samples, samples] });
}

test("the tutorial's sampler loops the chosen region at the right pitch", async () => {
  const [, code] = /```csound\n(.*?)```/s.exec(read('docs/tutorial.md'));
  const text = read('src/project/templates/empty.csd')
    .replace(/(?<=<Cabbage>).*(?=<\/Cabbage>)/s, `\n${JSON.stringify({ widgets: WIDGETS })}\n`)
    .replace(/instr 1\s+endin/, () => code);
  const files = { 'media/long.wav': tones(220, 440, 880), 'media/short.wav': tones(330), ...DAMAGED_SOUNDS };
  const run = await play(text, { files });
  const pitchAfter = (values, seconds = 1) => {
    run.set(values).render(0.02);
    return pitch(run.render(seconds)[0]);
  };

  expect(peak(run.render(0.1)[0])).toBe(0);
  expect(pitchAfter({ sound: 'media/long.wav' }, 0.15)).toBeCloseTo(220, 0);
  expect(pitchAfter({ start: PART, length: PART })).toBeCloseTo(440, 0);
  expect(pitchAfter({ start: 2 * PART })).toBeCloseTo(880, 0);
  expect(pitchAfter({ speed: 0.75 })).toBeCloseTo(660, 0);

  // A region that ends with the sound outlasts a restart, and one that lies past a new sound's end is dropped.
  const again = await play(text, { files, values: { sound: 'media/long.wav', start: 2 * PART, length: PART } });
  expect(pitch(again.render(1)[0])).toBeCloseTo(880, 0);
  expect(pitchAfter({ sound: 'media/short.wav', speed: 1 })).toBeCloseTo(330, 0);
  expect([run.diagnostics, run.console]).toEqual([[], '']);

  for (const sound of Object.keys(DAMAGED_SOUNDS)) {
    expect(pitchAfter({ sound }, 0.15), sound).toBeCloseTo(330, 0);
    expect(run.channel('sound')).toBe('media/short.wav');
  }
});
