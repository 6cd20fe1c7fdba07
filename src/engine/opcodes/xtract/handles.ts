import { Corpus } from '../../../analysis/xtract/corpus.ts';
import { FrameAnalyser } from '../../../analysis/xtract/frame.ts';
import type { Profile } from '../../../analysis/xtract/profile.ts';
import { Stream } from '../../../analysis/xtract/stream.ts';
import type { Call } from '../../opcode-api/call.ts';

type Held = FrameAnalyser | Corpus | Stream;

/** What a run's handles stand for. No two kinds share a number, so that arguments in the wrong order are caught. */
export class Handles {
  readonly #held = new Map<number, Held>();
  readonly #byKey = new Map<string, number>();
  #last = 0;

  add(value: Held): number {
    this.#held.set(++this.#last, value);
    return this.#last;
  }

  /** The handle that a key already has, so that a note which asks for the same thing each time costs nothing more. */
  share(key: string, make: () => Held): number {
    if (!this.#byKey.has(key)) this.#byKey.set(key, this.add(make()));
    return this.#byKey.get(key)!;
  }

  release(handle: number): void {
    this.#held.delete(handle);
  }

  analyser(call: Call, input: number): FrameAnalyser {
    return this.#find(call.number(input), FrameAnalyser, 'xtprofile');
  }

  corpus(handle: number): Corpus {
    return this.#find(handle, Corpus, 'xtcorpus');
  }

  stream(call: Call, input: number): Stream {
    return this.#find(call.number(input), Stream, 'an xtractor that is playing');
  }

  #find<Kind extends Held>(handle: number, kind: new (...args: never[]) => Kind, maker: string): Kind {
    const value = this.#held.get(handle);
    if (value instanceof kind) return value;
    throw new Error(`invalid handle: ${handle} is not from ${maker}`);
  }
}

export function checkCompatible(one: Profile, other: Profile): void {
  if (one.key !== other.key) throw new Error('xtractor profiles incompatible: their sizes and features must agree');
}
