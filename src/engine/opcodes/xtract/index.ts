/** The opcodes of the csound-xtract plugin, which describe sound by its features and find the most alike. */

import { FrameAnalyser } from '../../../analysis/xtract/frame.ts';
import { FEATURES, makeProfile } from '../../../analysis/xtract/profile.ts';
import type { Run } from '../../opcode-api/family.ts';
import { defineCorpusOpcodes } from './corpus-opcodes.ts';
import { Handles } from './handles.ts';
import { defineStreamOpcodes } from './stream-opcodes.ts';

export default function xtract(run: Run): void {
  const { opcodes, csound } = run;
  const handles = new Handles();
  opcodes.define({
    name: 'xtprofile',
    outputs: 'i',
    inputs: `oo${'p'.repeat(FEATURES.length)}`,
    init(call) {
      const profile = makeProfile({
        sampleRate: csound.api.csoundGetSr(csound.pointer),
        bufferSize: call.number(0),
        blockSize: call.number(1),
        features: FEATURES.filter((_, index) => call.number(2 + index) !== 0),
      });
      const handle = handles.share(profile.key, () => new FrameAnalyser(profile));
      call.setNumber(0, handle);
    },
  });
  defineStreamOpcodes(run, handles);
  defineCorpusOpcodes(run, handles);
}
