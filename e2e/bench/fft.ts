import FFT from 'fft.js';
import { Fft } from '../../src/analysis/fft.ts';
import { drumming } from './material.ts';
import { ensure, medians, timed, type Row } from './measure.ts';

/** Blocks of real samples, from an array of the caller's to bins in another. */
export async function fft(): Promise<Row[]> {
  const [size, blocks] = [1024, 20_000];
  const samples = Float64Array.from(drumming(size));
  const [ours, theirs] = [new Fft(size), new FFT(size)];
  const bins = [new Float64Array(size + 2), new Float64Array(2 * size)];
  const repeated = (work: () => void) => () =>
    timed(() => {
      for (let block = 0; block < blocks; block++) work();
    });
  const [kernel, peer] = await medians(
    7,
    repeated(() => {
      ours.data.set(samples);
      ours.forward();
      bins[0].set(ours.data);
    }),
    repeated(() => theirs.realTransform(bins[1], samples)),
  );
  ensure(
    bins[0].every((part, at) => Math.abs(part - bins[1][at]) < 1e-9),
    'the two transforms differ',
  );
  return [{ name: '20,000 Fourier transforms of 1,024 samples', ours: kernel, peer, unit: 'ms' }];
}
