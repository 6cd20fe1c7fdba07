import type { ReferenceRow } from '../reference.ts';

const pathPart = (name: string, part: string): ReferenceRow => [name, `A path's ${part}.`, `Spart ${name} Spath`];

export default [
  [
    'cabbageChanged',
    'Tells which of several channels has moved, or has crossed a threshold.',
    'Schannel, ktrigger cabbageChanged Schannels[] [, kthreshold, kmode]',
    'kindex, ktrigger cabbageChanged Schannels[] [, kthreshold, kmode]',
  ],
  [
    'cabbageGetWidgetChannels',
    'The channels of all widgets, or of those that some identifiers describe.',
    'Schannels[] cabbageGetWidgetChannels [Sidentifiers]',
  ],
  [
    'cabbageFindFiles',
    'The paths of the files or folders in a folder.',
    'Spaths[] cabbageFindFiles [ktrigger,] Sfolder [, Skind, Spattern]',
  ],
  pathPart('cabbageGetFilename', 'file name'),
  pathPart('cabbageGetFilePath', 'folder'),
  pathPart('cabbageGetFileExtension', 'extension, with its dot'),
  pathPart('cabbageGetFileNoExtension', 'file name without its extension'),
  ['cabbageCopyFile', 'Copies files into a folder of the project.', 'cabbageCopyFile Sfolder, Sfile [, Sfile…]'],
  ['cabbageChannelStateSave', 'Writes the channels to a JSON file.', 'iok cabbageChannelStateSave Sfile'],
  [
    'cabbageChannelStateRecall',
    'Sets channels and their widgets from a JSON file.',
    'iok cabbageChannelStateRecall Sfile',
    'kok cabbageChannelStateRecall Sfile [, Signored[]]',
  ],
  ['cabbageSetStateValue', 'Keeps a number, string or array for later runs.', 'cabbageSetStateValue Skey, xvalue'],
  ['cabbageGetStateValue', 'Reads a value that was kept.', 'xvalue cabbageGetStateValue Skey'],
  ['cabbageWriteStateData', 'Replaces the kept values, or merges with mode 1.', 'cabbageWriteStateData imode, Sjson'],
  ['cabbageReadStateData', 'All the kept values, as JSON.', 'Sjson cabbageReadStateData'],
  ['cabbageHasStateData', '1 when any value is kept.', 'ihas cabbageHasStateData'],
  [
    'cabbageMidiFileReader',
    "Plays a track of a MIDI file, giving each k-cycle's messages.",
    'kstatus[], kchannel[], knote[], kvelocity[], kcount, ktrigger cabbageMidiFileReader Sfile, itrack, kplay, kloop, kspeed, kreset [, iskip]',
  ],
  ['cabbageMidiFileInfo', "Prints a MIDI file's tracks and length.", 'cabbageMidiFileInfo Sfile'],
  ['cabbageMidiSender', 'Makes this MIDI note known to cabbageMidiListener.', 'cabbageMidiSender'],
  [
    'cabbageMidiListener',
    'The notes that are held, in the order played or by pitch.',
    'knotes[], kvelocities[], kchannels[], kcount cabbageMidiListener [ksorted]',
  ],
  ['cabbageProfilerStart', 'Starts timing a block of code.', 'cabbageProfilerStart Sgroup, Sblock'],
  ['cabbageProfilerStop', 'Gives its average time in microseconds.', 'ktime cabbageProfilerStop Sgroup, Sblock'],
  ['cabbageProfilerPrint', "Prints a group's average times.", 'cabbageProfilerPrint Sgroup, ktrigger'],
  ['strToArray', 'Splits a string.', 'Sparts[] strToArray Stext, Sseparator'],
  ['strRemove', 'Removes all occurrences of a part, or the first few.', 'Srest strRemove Stext, Spart [, icount]'],
  ['strToFile', 'Writes a text file, or appends with mode 1.', 'iok strToFile Stext, Sfile [, kmode]'],
  ['fileToStr', 'Reads a text file.', 'Stext fileToStr Sfile'],
] satisfies ReferenceRow[];
