import { expect, test } from 'vitest';
import { soundName } from './sound-name.ts';

const sound = (step, gain = 1) => ({
  samples: Float32Array.from({ length: 500 }, (_, at) => gain * Math.sin(at * step)),
  channels: 1,
  sampleRate: 48000,
});

test('a table is named after the file that it holds, and otherwise by its content', async () => {
  const files = { 'a.wav': sound(0.1, 0.3), 'b.wav': sound(0.2, 0.3) };
  const read = async (path) => files[path] ?? Promise.reject(new Error('damaged'));
  const name = (step) => soundName(sound(step), 'wave', ['junk.wav', 'a.wav', 'b.wav'], read);
  const [a, b, made, again, other] = await Promise.all([0.1, 0.2, 0.3, 0.3, 0.4].map(name));
  expect([a, b, again]).toEqual(['a.wav', 'b.wav', made]);
  expect(made).toMatch(/^wave-[\da-f]{8}$/);
  expect(other).not.toBe(made);
});
