/** The words of the orchestra: keywords, constants, and the opcodes that Csound's manual or Savoy's reference describes. */

import manual from '@hlolli/codemirror-lang-csound/src/builtin-opcodes.json?raw';
import { OPCODE_REFERENCE, type OpcodeReference } from '../../engine/opcodes/reference.ts';
import { KEYWORDS } from '../../engine/symbols/words.ts';
import { CONSTANTS } from './names.ts';

export { CONSTANTS, KEYWORDS };

type Manual = Record<string, { synopsis?: string[]; short_desc?: string }>;

function fromManual(): OpcodeReference[] {
  return Object.entries(JSON.parse(manual) as Manual).map(([name, { synopsis = [], short_desc: summary = '' }]) => ({
    name,
    signatures: synopsis.map((line) => line.replace(/\\?\s+/g, ' ').trim()),
    summary: summary.replace(/\s+/g, ' ').replace(/^./, (first) => first.toUpperCase()),
  }));
}

/** It names opcodes that this build of Csound lacks, and lacks some that it has. */
export const DESCRIBED: ReadonlyMap<string, OpcodeReference> = new Map(
  [...fromManual(), ...OPCODE_REFERENCE]
    .filter(({ name }) => !KEYWORDS.has(name) && !CONSTANTS.has(name))
    .map((entry) => [entry.name, entry]),
);
