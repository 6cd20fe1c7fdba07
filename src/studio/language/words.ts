/** The words of the orchestra that are not opcodes. */

export const KEYWORDS: ReadonlySet<string> = new Set(
  `instr endin opcode endop struct declare if then ithen kthen elseif else endif fi while until do od enduntil for in
  switch case default endsw break continue goto igoto kgoto tigoto void`.split(/\s+/),
);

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
