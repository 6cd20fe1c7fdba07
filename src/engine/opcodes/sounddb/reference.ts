import type { ReferenceRow } from '../reference.ts';

export default [
  [
    'sounddb_listcollections',
    "Gives the names of the library's collections, how many sounds each has, and whether any of those is tuned.",
    'Snames[], icounts[], ituned[] sounddb_listcollections',
  ],
  [
    'sounddb_getcollectionid',
    'Gives the id of a collection in the sound library, or -1.',
    'iid sounddb_getcollectionid Scollection',
  ],
  [
    'sounddb_getcollection',
    'Loads the sounds of a collection, or of several joined by commas, and gives their ids.',
    'ifiles[] [, iid] sounddb_getcollection Scollections',
  ],
  [
    'sounddb_mel_nearestnote',
    'Chooses the sound of a collection that is nearest to a MIDI note, and the speed that puts it in tune.',
    'ifile, iratio sounddb_mel_nearestnote iid, inote',
    'ifile, iratio sounddb_mel_nearestnote Scollection, inote',
  ],
  [
    'sounddb_get',
    "Gives a sound's table, channels, seconds and RMS factor.",
    'ifn, ichannels, iduration, irmsnormal sounddb_get ifile',
  ],
] satisfies ReferenceRow[];
