import type { ReferenceRow } from '../reference.ts';

const segments = (name: string, shape: string): ReferenceRow => [
  name,
  `Runs through ${shape} segments each time that its trigger is 1.`,
  `kout ${name} ktrigger, ia, itime1, ib [, itime2, ic, ...]`,
  `aout ${name} ktrigger, ia, itime1, ib [, itime2, ic, ...]`,
];

export default [
  ['alwayson', 'Starts a note that never ends.', 'alwayson Sinstrument [, ip4, ...]', 'alwayson inumber [, ip4, ...]'],
  ['directory', 'Lists a folder of the project, at init.', 'Spaths[] directory Sfolder [, Sextension]'],
  [
    'doppler',
    'Delays a sound by its distance, so that movement shifts its pitch.',
    'aout doppler ain, ksource, kmicrophone [, ispeed, icutoff]',
  ],
  ['fractalnoise', 'Makes noise whose slope is white at 0, pink at 1 and brown at 2.', 'aout fractalnoise kamp, kbeta'],
  ['ftexists', 'Gives 1 when a table exists.', 'iexists ftexists itable', 'kexists ftexists ktable'],
  [
    'ftgenonce',
    'Makes a table once, and shares it between all calls with the same arguments.',
    'itable ftgenonce inumber, 0, isize, igen, iarg [, ...]',
  ],
  [
    'ftsamplebank',
    "Loads a folder's sounds into consecutive tables, and gives their count.",
    'icount ftsamplebank Sfolder, ifirst, iskip, iformat, ichannel',
    'kcount ftsamplebank Sfolder, kfirst, ktrigger, kskip, kformat, kchannel',
  ],
  [
    'grain3',
    'Overlaps windowed grains of a table.',
    'aout grain3 kcps, kphs, kfmd, kpmd, kgdur, kdens, imaxovr, kfn, iwfn, kfrpow, kprpow [, iseed, imode]',
  ],
  [
    'gtadsr',
    'An ADSR envelope that follows a gate.',
    'kout gtadsr kamp, kattack, kdecay, ksustain, krelease, kgate',
    'aout gtadsr xin, kattack, kdecay, ksustain, krelease, kgate',
  ],
  [
    'pvstrace',
    'Keeps the loudest bins of a spectrum.',
    'fout pvstrace fin, kcount',
    'fout, kbins[] pvstrace fin, kcount [, isort, ifirst, iend]',
  ],
  segments('trigLinseg', 'straight'),
  segments('triglinseg', 'straight'),
  segments('trigExpseg', 'exponential'),
  segments('trigexpseg', 'exponential'),
] satisfies ReferenceRow[];
