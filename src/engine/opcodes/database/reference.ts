import type { ReferenceRow } from '../reference.ts';

export default [
  [
    'dbconnect',
    'Connects to a database and gives its handle.',
    'idb dbconnect "sqlite", Spath',
    'idb dbconnect Stype, Shost, Sdatabase, Suser, Spassword',
  ],
  ['dbexec', 'Runs SQL statements at init. Each ? in them takes one value.', 'dbexec idb, Ssql [, value…]'],
  [
    'dbscalar',
    'Gives one cell of a query, at init. Each ? in it takes one value.',
    'ivalue dbscalar idb, Ssql [, value…] [, irow, icolumn]',
    'Stext dbscalar idb, Ssql [, value…] [, irow, icolumn]',
  ],
  [
    'dbscalarstr',
    'Gives one cell of a query as text, at init.',
    'Stext dbscalarstr idb, Ssql [, value…] [, irow, icolumn]',
  ],
  [
    'dbarray',
    'Gives all the rows of a query, at init. Each ? in it takes one value.',
    'irows[][] dbarray idb, Ssql [, value…]',
    'Srows[][] dbarray idb, Ssql [, value…]',
  ],
  [
    'dbexec_k',
    'Runs SQL statements in the background, when triggered.',
    'kdone dbexec_k idb, Ssql, ktrigger [, value…]',
  ],
  [
    'dbscalar_k',
    'Fetches one cell of a query in the background, when triggered.',
    'kdone, kvalue dbscalar_k idb, Ssql, ktrigger [, value…] [, krow, kcolumn]',
    'kdone, Stext dbscalar_k idb, Ssql, ktrigger [, value…] [, krow, kcolumn]',
  ],
  [
    'dbscalarstr_k',
    'Fetches one cell of a query as text in the background, when triggered.',
    'kdone, Stext dbscalarstr_k idb, Ssql, ktrigger [, value…] [, krow, kcolumn]',
  ],
  [
    'dbarray_k',
    'Fetches all the rows of a query in the background, when triggered.',
    'kdone, krows[][] dbarray_k idb, Ssql, ktrigger [, value…]',
    'kdone, Srows[][] dbarray_k idb, Ssql, ktrigger [, value…]',
  ],
  ['dbexec_kb', 'Runs SQL statements on every k-cycle, which waits for them.', 'dbexec_kb idb, Ssql [, value…]'],
  [
    'dbscalar_kb',
    'Gives one cell of a query on every k-cycle, which waits for it.',
    'kvalue dbscalar_kb idb, Ssql [, value…] [, krow, kcolumn]',
    'Stext dbscalar_kb idb, Ssql [, value…] [, krow, kcolumn]',
  ],
  [
    'dbscalarstr_kb',
    'Gives one cell of a query as text on every k-cycle, which waits for it.',
    'Stext dbscalarstr_kb idb, Ssql [, value…] [, krow, kcolumn]',
  ],
  [
    'dbarray_kb',
    'Gives all the rows of a query on every k-cycle, which waits for them.',
    'krows[][] dbarray_kb idb, Ssql [, value…]',
    'Srows[][] dbarray_kb idb, Ssql [, value…]',
  ],
] satisfies ReferenceRow[];
