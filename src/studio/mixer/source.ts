import type { IconNode } from 'lucide';

/** Whatever plays into a strip. */
export interface Source {
  /** What it is, in a few words. */
  readonly kind: string;
  /** The DBAudio flags of what it can do. */
  readonly flags: number;
  readonly playing: boolean;
  /** A button of its own on the strip. */
  readonly option?: { label: string; icon: IconNode; on: boolean; toggle(): void };
  play(): unknown;
  stop(): unknown;
  setSpeed(speed: number): void;
  close(): void;
}

export interface Socket {
  input: AudioNode;
  /** Says that `playing` or the option has changed. */
  changed(): void;
}

export type SourceMaker = (socket: Socket) => Source;
