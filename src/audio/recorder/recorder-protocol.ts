export const RECORDER_NAME = 'savoy-recorder';
export const RECORDER_BLOCK_FRAMES = 16_384;

export interface RecordedBlock {
  /** One channel after another, each {@link RECORDER_BLOCK_FRAMES} long. */
  samples: Float32Array;
  frames: number;
  last: boolean;
}
