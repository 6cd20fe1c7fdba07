/** What the benchmarks play and draw. */

export const RATE = 44100;
export const SAVOY = 'dist/cli/savoy.js';

/** Four bursts of noise a second, the same on every run. It names nothing outside itself, so a page can run it too. */
export function drumming(length: number): Float32Array {
  const samples = new Float32Array(length);
  for (let i = 0, seed = 1; i < length; i++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    samples[i] = (seed / 2 ** 31) * (0.002 + 0.8 * Math.exp(-(i % 11025) / 900));
  }
  return samples;
}

export const TONE = 'instr 1\na1 poscil 0.2, 200 + chnget:k("control")\nout a1, a1\nendin';

/** Knobs, faders, buttons and boxes in rows of 40, on channels c0, c1 and so on. */
export function panel(count: number): object[] {
  const types = ['rotarySlider', 'verticalSlider', 'rotarySlider', 'horizontalSlider', 'button', 'checkBox'];
  return [
    { type: 'form', size: { width: 1280, height: 32 * Math.ceil(count / 40) } },
    ...Array.from({ length: count }, (_, index) => ({
      type: types[index < count / 4 ? index % 4 : index % types.length],
      bounds: { left: 32 * (index % 40), top: 32 * Math.floor(index / 40), width: 30, height: 30 },
      channels: [{ id: `c${index}` }],
    })),
  ];
}
