import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Corpus } from './corpus.ts';
import { Distance, Metric } from './distance.ts';
import { FrameAnalyser } from './frame.ts';
import { FEATURES, makeProfile } from './profile.ts';
import { Stream } from './stream.ts';
import { closeTo, referenceFrames, referenceSound } from './testing/reference.ts';

const analyserOf = (spec = {}) => new FrameAnalyser(makeProfile({ sampleRate: 44100, ...spec }));

function valuesAt(samples, start, spec = {}) {
  const analyser = analyserOf(spec);
  const values = new Float64Array(analyser.profile.width);
  analyser.analyse(samples, start, values, 0);
  return [...values];
}

test.each(['percussive', 'tonal'])('all nine features of the %s sound are those of LibXtract', (name) => {
  const samples = referenceSound(name);
  for (const { start, block, values } of referenceFrames(name)) {
    expect(valuesAt(samples, start, { blockSize: block })).toEqual(values.map(closeTo));
  }
});

test('any choice of features gives the same values, in the same order', () => {
  const samples = referenceSound('percussive');
  const all = valuesAt(samples, 8192);
  const { places } = makeProfile({ sampleRate: 44100 });
  fc.assert(
    fc.property(fc.subarray([...FEATURES], { minLength: 1 }), (features) => {
      const expected = features.flatMap((each) => (each === 'mfcc' ? all.slice(0, 13) : all[places[each]]));
      expect(valuesAt(samples, 8192, { features })).toEqual(expected);
    }),
  );
});

test('silence, extremes and samples that are no number give finite features at any size and rate', () => {
  const sample = fc.constantFrom(0, 1, -32768, 1e-320, 1e-170, 1e99, 1e300, NaN, Infinity);
  const rate = fc.constantFrom(1000, 8000, 44100, 192000);
  fc.assert(
    fc.property(fc.array(sample, { minLength: 1, maxLength: 3 }), fc.nat(12), rate, (cycle, power, sampleRate) => {
      const blockSize = 4 << power;
      const samples = Float64Array.from({ length: blockSize }, (_, n) => cycle[n % cycle.length]);
      const values = valuesAt(samples, 0, { sampleRate, blockSize, bufferSize: 2 * blockSize });
      expect(values.filter((value) => !Number.isFinite(value))).toEqual([]);
    }),
  );
});

test('a buffer has the frames that end before it does', () => {
  const frames = (bufferSize, blockSize) => makeProfile({ sampleRate: 44100, bufferSize, blockSize }).frames;
  expect([frames(0, 0), frames(513, 512), frames(1024, 512), frames(1025, 512)]).toEqual([14, 1, 2, 3]);
});

test('a stream gives the same analysis however its sound is cut up', () => {
  const samples = referenceSound('percussive').subarray(4000, 9000);
  const heard = (size) => {
    const stream = new Stream(analyserOf({ bufferSize: 1500, blockSize: 256 }));
    for (let at = 0; at < samples.length; at += size) stream.push(samples, at, Math.min(at + size, samples.length));
    return [stream.buffers, stream.firstFrame, stream.frames];
  };
  const whole = heard(samples.length);
  expect(whole[0]).toBe(3);
  fc.assert(fc.property(fc.integer({ min: 1, max: 4000 }), (size) => void expect(heard(size)).toEqual(whole)));
});

test('distances add up those of the frames', () => {
  const between = (metric) => {
    const distance = new Distance(2, metric);
    distance.measure(Float64Array.of(3, 4, 0, 0), Float64Array.of(9, 0, 0, 5, -12), 1);
    return distance.value;
  };
  expect([between(Metric.euclidean), between(Metric.manhattan)]).toEqual([5 + 13, 7 + 17]);
});

test.each([Metric.euclidean, Metric.manhattan])('a search finds what comparing every buffer finds (%i)', (metric) => {
  const analyser = analyserOf({ bufferSize: 1024, blockSize: 256 });
  const half = referenceSound('percussive').subarray(0, 40 * 1024);
  // Each buffer is there twice, so that every search ends in a tie.
  const sound = Float64Array.from([...half, ...half]);
  const corpus = new Corpus(analyser, sound.length);
  corpus.analyse(sound, 0);
  const framesAt = (at) => {
    const stream = new Stream(analyser);
    stream.push(sound, at, at + 1024);
    return stream.frames;
  };
  const buffers = Array.from({ length: 80 }, (_, buffer) => framesAt(1024 * buffer));
  fc.assert(
    fc.property(fc.nat(half.length), fc.nat(90), (at, guess) => {
      const [frames, distance] = [framesAt(at), new Distance(21, metric)];
      const all = buffers.map((other) => (distance.measure(frames, other, 0), distance.value));
      expect(corpus.nearest(frames, distance, guess)).toBe(all.indexOf(Math.min(...all)));
    }),
  );
});
