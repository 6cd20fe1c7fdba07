/** The orchestra's names without the manual's words about them, which is all that colouring the code needs. */

import inManual from 'virtual:manual-names';
import { OPCODE_REFERENCE } from '../../engine/opcodes/reference.ts';

export const CONSTANTS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    sr: 'The sample rate.',
    kr: 'The control rate: k-cycles in a second.',
    ksmps: 'The samples in one k-cycle.',
    nchnls: 'The number of output channels.',
    nchnls_i: 'The number of input channels.',
    '0dbfs': 'The amplitude of full scale.',
    A4: 'The pitch of the A above middle C, in Hz.',
  }),
);

export const OPCODE_NAMES: ReadonlySet<string> = new Set([...inManual, ...OPCODE_REFERENCE.map(({ name }) => name)]);
