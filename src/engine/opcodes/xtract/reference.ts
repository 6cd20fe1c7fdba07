import type { ReferenceRow } from '../reference.ts';

export default [
  [
    'xtprofile',
    'Chooses the sizes and features of an analysis, and gives its handle.',
    'iprofile xtprofile [ibuffersize, iblocksize, imfccs, icentroid, izerocrossings, irms, iflatness, iirregularity, ipower, isharpness, ismoothness]',
  ],
  [
    'xtcorpus',
    'Analyses a table for matching: at init, or with kprogress in the background.',
    'icorpus xtcorpus iprofile, ifn',
    'icorpus, kprogress xtcorpus iprofile, ifn',
  ],
  ['xtractor', 'Analyses a live sound, a buffer at a time.', 'ixtract, kdone xtractor iprofile, ain'],
  [
    'xtdistance',
    'Gives how unlike two live sounds are, when triggered.',
    'kdistance xtdistance ixtract1, ixtract2, ktrigger [, idistancefunc]',
  ],
  ['xtdump', 'Gives the latest features of a live sound.', 'kanalysis[] xtdump ixtract'],
  [
    'xtaccdump',
    'Gives the mean features of a live sound since the last trigger.',
    'kdone, kanalysis[] xtaccdump ixtract, ktrigger',
  ],
  [
    'xtcorpusmatch',
    'Gives the position in a corpus that is most like a live sound, when triggered.',
    'kposition xtcorpusmatch icorpus, ixtract, ktrigger [, idistancefunc]',
  ],
] satisfies ReferenceRow[];
