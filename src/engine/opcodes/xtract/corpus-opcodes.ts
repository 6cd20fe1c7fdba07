/** `xtcorpus` and `xtcorpusmatch`. */

import { fingerprintOf } from '../../../analysis/fingerprint.ts';
import { Corpus } from '../../../analysis/xtract/corpus.ts';
import type { Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';
import { checkCompatible, type Handles } from './handles.ts';
import { distanceFor } from './stream-opcodes.ts';

/** How many times faster than it would play the background form goes through a table. */
const PACE = 32;

export function defineCorpusOpcodes({ opcodes, tables }: Run, handles: Handles): void {
  function tableOf(call: Call): { table: number; samples: Float64Array } {
    const table = Math.floor(call.number(1));
    const samples = tables.samples(table);
    if (!samples) throw new Error(`there is no table ${table}`);
    return { table, samples };
  }

  opcodes.define({
    name: 'xtcorpus',
    outputs: 'i',
    inputs: 'ii',
    init(call) {
      const analyser = handles.analyser(call, 0);
      const { samples } = tableOf(call);
      const handle = handles.share(`${analyser.profile.key} ${fingerprintOf(samples)}`, () => {
        const corpus = new Corpus(analyser, samples.length);
        corpus.analyse(samples, 0);
        return corpus;
      });
      call.setNumber(0, handle);
    },
  });

  opcodes.define({
    name: 'xtcorpus',
    outputs: 'ik',
    inputs: 'ii',
    state(call) {
      const { table, samples } = tableOf(call);
      const corpus = new Corpus(handles.analyser(call, 0), samples.length);
      return { corpus, table, length: samples.length, handle: handles.add(corpus), owed: 0 };
    },
    init(call, { handle }) {
      call.setNumber(0, handle);
      call.setNumber(1, 0);
    },
    perform(call, job) {
      const { corpus, table } = job;
      if (corpus.analysed === corpus.frames) return;
      if (tables.length(table) !== job.length) throw new Error(`table ${table} was replaced during its analysis`);
      const hop = corpus.profile.blockSize >> 1;
      job.owed += PACE * call.ksmps;
      corpus.analyse(tables.memory, tables.start(table), Math.floor(job.owed / hop));
      job.owed %= hop;
      call.setNumber(1, corpus.analysed / corpus.frames);
    },
    deinit: (_call, { handle }) => handles.release(handle),
  });

  opcodes.define({
    name: 'xtcorpusmatch',
    outputs: 'k',
    inputs: 'iiko',
    state(call) {
      const [corpus, stream] = [handles.corpus(call.number(0)), handles.stream(call, 1)];
      checkCompatible(corpus.profile, stream.profile);
      return { corpus, stream, distance: distanceFor(call, stream), best: 0, heard: 0 };
    },
    init: (call) => call.setNumber(0, 0),
    perform(call, match) {
      const { corpus, stream } = match;
      // A trigger that is held searches once for each buffer, since the answer cannot change in between.
      if (call.number(2) === 1 && stream.buffers > match.heard && corpus.buffers > 0) {
        match.best = corpus.nearest(stream.frames, match.distance, match.best + 1);
        match.heard = stream.buffers;
      }
      call.setNumber(0, match.best * corpus.profile.bufferSize);
    },
  });
}
