/** Opcodes that instruments written for desktop Csound rely on, and that this build lacks. */

import type { FamilyHooks, Run } from '../../opcode-api/family.ts';
import { defineAlwaysOn, defineAudioIntoControl, defineSharedTables } from './core.ts';
import { fixOpcodes, fixPadsynth } from './bug-fixes.ts';
import { defineDoppler } from './doppler.ts';
import { defineEnvelopes } from './envelopes.ts';
import { defineFolderOpcodes } from './folders.ts';
import { defineFractalNoise } from './fractal-noise.ts';
import { defineTrace } from './trace.ts';

export default function desktop(run: Run): FamilyHooks {
  defineAlwaysOn(run);
  defineAudioIntoControl(run);
  defineDoppler(run);
  defineEnvelopes(run);
  defineFolderOpcodes(run);
  defineFractalNoise(run);
  defineSharedTables(run);
  defineTrace(run);
  fixOpcodes(run);
  return { start: () => fixPadsynth(run.csound) };
}
