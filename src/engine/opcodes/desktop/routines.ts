/** The named GEN routines that Csound 6's build lacks. */

import { Fft } from '../../../analysis/fft.ts';
import type { Run } from '../../opcode-api/family.ts';

/** How a partial's level falls away from its centre, in bandwidths, and how far out any of it is left. */
const PROFILES: Record<number, (sharpness: number) => { level: (away: number) => number; reach: number }> = {
  1: (sharpness) => ({ level: (away) => Math.exp(-away * away * sharpness), reach: Math.sqrt(40 / sharpness) }),
  2: (sharpness) => {
    const edge = Math.max(1e-5, Math.min(1 - 1e-5, sharpness));
    return { level: (away) => Number(Math.exp(-away * away * sharpness) >= edge), reach: Math.sqrt(40 / sharpness) };
  },
  3: (sharpness) => ({
    level: (away) => Math.exp(-Math.abs(away) * Math.sqrt(sharpness)),
    reach: 40 / Math.sqrt(sharpness),
  }),
};

/** Fractions from pairs of Park and Miller's numbers. That is how Debian's Csound draws them, so the tables agree. */
function randomFractions(): () => number {
  const modulus = 2 ** 31 - 1;
  let seed = 1;
  const draw = (): number => (seed = (seed * 16807) % modulus) - 1;
  return () => (draw() / (modulus - 1) + draw()) / (modulus - 1);
}

/** Paul Nasca's PADsynth: each partial is spread over a band of bins, whose phases are random. */
function padsynth(table: Float64Array, args: number[], sampleRate: number): void {
  const [fundamental = 0, cents = 0, widening = 0, stretch = 0, shape = 0, sharpness = 0, ...levels] = args;
  const length = table.length - 1;
  const profile = PROFILES[Math.trunc(shape)]?.(sharpness);
  if (length < 2 || (length & (length - 1)) !== 0) throw new Error(`its size must be a power of two, not ${length}`);
  if (!profile) throw new Error(`its profile must be 1, 2 or 3, not ${shape}`);

  const fft = new Fft(length);
  const bins = fft.data.fill(0);
  levels.forEach((level, index) => {
    const harmonic = stretch * (index + 1);
    const centre = (fundamental * harmonic * length) / sampleRate;
    const width = ((2 ** (cents / 1200) - 1) * fundamental * harmonic ** widening * length) / (2 * sampleRate);
    const reach = Math.abs(profile.reach * width);
    const last = Math.min(length / 2 - 1, centre + reach);
    for (let bin = Math.max(0, Math.ceil(centre - reach)); bin <= last && width !== 0; bin++) {
      bins[2 * bin]! += (level * profile.level((bin - centre) / width)) / width;
    }
  });
  const random = randomFractions();
  for (let at = 0; at < length; at += 2) {
    const phase = 2 * Math.PI * random();
    bins[at + 1] = at === 0 ? 0 : bins[at]! * Math.sin(phase);
    bins[at]! *= Math.cos(phase);
  }
  fft.inverse();
  table.set(fft.data.subarray(0, length));
  table[length] = table[0]!;
}

/** The arguments are a first value, and then for each curve the x and y of its control point and of its end. */
function quadbezier(table: Float64Array, args: number[]): void {
  if (args.length < 5) throw new Error('it needs a first value, a control point and an end');
  for (let at = 0; at + 4 < args.length; at += 4) {
    const [y0, x1, y1, x2, y2] = args.slice(at, at + 5) as [number, number, number, number, number];
    const x0 = at === 0 ? 0 : Math.trunc(args[at - 1]!);
    const [bend, slope] = [x0 - 2 * x1 + x2, 2 * (x1 - x0)];
    for (let x = Math.max(0, x0); x <= x2 && x < table.length; x++) {
      const t =
        (bend === 0 ? (x - x0) / slope : (Math.sqrt(slope ** 2 + 4 * bend * (x - x0)) - slope) / (2 * bend)) || 0;
      table[x] = (1 - t) ** 2 * y0 + 2 * (1 - t) * t * y1 + t ** 2 * y2;
    }
  }
}

export function defineRoutines({ csound, tables }: Run): void {
  const { api, pointer } = csound;
  tables.defineRoutine('padsynth', { rescales: true }, (table, args) =>
    padsynth(table, args, api.csoundGetSr(pointer)),
  );
  tables.defineRoutine('quadbezier', { rescales: false }, quadbezier);
}
