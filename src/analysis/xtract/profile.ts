/** Which features are taken from a sound, and in what sizes of buffer and frame. */

/** In the order of `xtprofile`'s switches, which is also the order of a frame's values. */
export const FEATURES = [
  'mfcc',
  'centroid',
  'zcr',
  'rms',
  'flatness',
  'irregularity',
  'power',
  'sharpness',
  'smoothness',
] as const;
export type Feature = (typeof FEATURES)[number];

export const MFCC_COUNT = 13;
const MAX_BUFFER_SIZE = 2 ** 20;
const MIN_BLOCK_SIZE = 4;

export interface ProfileSpec {
  sampleRate: number;
  /** 0 means the default, as leaving it out does. */
  bufferSize?: number;
  blockSize?: number;
  features?: readonly Feature[];
}

export interface Profile extends Required<ProfileSpec> {
  /** Equal for two profiles exactly when their analyses can be compared. */
  key: string;
  /** How many half-overlapping frames a buffer has, and how many values a frame has. */
  frames: number;
  width: number;
  /** Where each feature starts among a frame's values; -1 when it is off. */
  places: Record<Feature, number>;
}

export function makeProfile(spec: ProfileSpec): Profile {
  const { sampleRate, features = FEATURES } = spec;
  const [bufferSize, blockSize] = [Math.trunc(spec.bufferSize || 4096), Math.trunc(spec.blockSize || 512)];
  if (blockSize >= bufferSize) throw new Error('block size must be smaller than buffer size');
  if (bufferSize > MAX_BUFFER_SIZE) throw new Error(`buffer size must be at most ${MAX_BUFFER_SIZE}`);
  if (blockSize < MIN_BLOCK_SIZE || !Number.isInteger(Math.log2(blockSize))) {
    throw new Error(`block size must be a power of two, ${MIN_BLOCK_SIZE} or more, not ${blockSize}`);
  }
  if (features.length === 0) throw new Error('every feature is switched off');
  const places = {} as Profile['places'];
  let width = 0;
  for (const feature of FEATURES) {
    places[feature] = features.includes(feature) ? width : -1;
    if (features.includes(feature)) width += feature === 'mfcc' ? MFCC_COUNT : 1;
  }
  // A frame that would end exactly with the buffer is left out, as in csound-xtract.
  const frames = Math.ceil((bufferSize - blockSize) / (blockSize / 2));
  const key = [sampleRate, bufferSize, blockSize, ...Object.values(places)].join();
  return { sampleRate, bufferSize, blockSize, features, key, frames, width, places };
}
