import type { ReferenceRow } from '../reference.ts';

export default [
  [
    'vampFeatures',
    'Gives the times and values that an analysis plugin finds in a table: at init, or in the background when triggered.',
    'itimes[] [, ivalues[]] vampFeatures ifn, Soutput [, Sparameter, ivalue]...',
    'ktimes[] [, kvalues[]], kdone vampFeatures ktrigger, kfn, Soutput [, Sparameter, kvalue]...',
  ],
] satisfies ReferenceRow[];
