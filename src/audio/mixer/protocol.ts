/** What passes between a desk and the audio thread. */

export const MIXER_NAME = 'savoy-mixer';
export const STRIPS = 8;

/** Where cued strips are heard: nowhere, on the left with the master on the right, or at an output of their own. */
export type CueMode = 'off' | 'split' | 'output';

export interface StripMix {
  left: number;
  right: number;
  cue: boolean;
  /** 0 while paused. */
  speed: number;
  /** The ratio by which the pitch of its live sound is changed. */
  transposition: number;
}

export interface Mix {
  strips: StripMix[];
  master: number;
  cueMode: CueMode;
}

export interface Chunk {
  /** Left and right in turn. */
  samples: Float32Array<ArrayBuffer>;
  rate: number;
  /** Counts all chunks, so that the page can tell which have been played. */
  serial: number;
}

export type MixerCommand =
  | { type: 'mix'; mix: Mix }
  | { type: 'write'; strip: number; chunk: Chunk }
  | { type: 'flush'; strip: number }
  | { type: 'close' };

export interface MixerStatus {
  /** Left and right of each strip and then of the master, since the last status. The master's are before clipping. */
  peaks: Float32Array;
  /** For each strip, the serial of the last chunk that it has finished. */
  played: Float64Array;
}
