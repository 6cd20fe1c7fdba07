import type { TableData } from '../bridge/messages.ts';
import type { EngineLink, RunSpec } from '../engine/protocol.ts';
import type { Diagnostic } from '../format/diagnostic.ts';

/** A player's Csound hosts. They outlive the projects that it opens. */
export class Engines {
  readonly live: EngineLink & {
    output?: AudioNode;
    run(spec: RunSpec, onStart: () => void): Promise<{ ok: boolean; diagnostics: Diagnostic[] }>;
    stop(): Promise<void>;
  } = {
    send: () => undefined,
    subscribe: () => () => undefined,
    run: () => Promise.reject(new Error('there is no audio host')),
    stop: () => Promise.resolve(),
  };
  readonly offline = {
    decodeSound: (_bytes: Uint8Array, _name: string): Promise<Omit<TableData, 'loaded'>> =>
      Promise.reject(new Error('there is no audio host')),
  };

  dispose(): void {}
}
