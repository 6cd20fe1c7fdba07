import { expect, test } from 'vitest';
import { behindMailbox } from '../../../database/testing/hosts.ts';
import { csd, play } from '../../testing/index.ts';
import { channels, errorsOf } from '../cabbage/testing/instruments.ts';

const STRINGS = `gidb dbconnect "sqlite", ":memory:"
  dbexec gidb, {{CREATE TABLE strings(name TEXT UNIQUE, hz REAL);
    INSERT INTO strings VALUES ('G', 196), ('D', 293.5), ('Ä', 440); CREATE TABLE log(at)}}
  gSall = "SELECT name, hz FROM strings ORDER BY hz"`;

const playing = (body, options?) => play(csd(`${STRINGS}\ninstr 1\n${body}\nendin`), options);

/** Code that records the cycles, counted from 1, in which a variable is 1. */
const log = (variable) => `if ${variable} == 1 then\nprintks "${variable} at %d\\n", 0, kcycle\nendif`;
const CYCLE = 'kcycle init 0\nkcycle += 1';
const cyclesOf = (run, variable) =>
  [...run.console.matchAll(`${variable} at (\\d+)`)].map(([, cycle]) => Number(cycle));

test('the init forms', async () => {
  const run = await playing(
    `idb2 dbconnect "sqlite", ":memory:"
     ihz dbscalar gidb, gSall, 1, 1
     Sname dbscalar gidb, gSall, 2
     Sfirst dbscalarstr gidb, gSall
     irows[][] dbarray gidb, gSall
     Srows[][] dbarray gidb, gSall
     none:i[][] = dbarray(gidb, "SELECT 1, 2 WHERE 0")
     Snone[][] dbarray gidb, "SELECT 1 WHERE 0"
     chnset sprintf("%d %d %d", gidb, idb2, dbscalar(idb2, "SELECT count(*) FROM sqlite_master") + 7), "handles"
     chnset sprintf("%g %s %s", ihz, Sname, Sfirst), "scalars"
     chnset sprintf("%d %d %g %g", lenarray(irows), lenarray(irows, 2), irows[2][1], irows[2][0]), "numbers"
     chnset sprintf("%d %s %s", lenarray(Srows), Srows[2][0], Srows[0][1]), "texts"
     chnset lenarray(none) + lenarray(Snone), "none"
     Skinds = "SELECT NULL, '12.5 dB', 1, ''"
     ikinds[][] dbarray gidb, Skinds
     Stexts[][] dbarray gidb, Skinds
     chnset sprintf("%g %g [%s] %s [%s]", ikinds[0][0], ikinds[0][1], Stexts[0][0], Stexts[0][2], Stexts[0][3]), "kinds"`,
  );
  expect(channels(run.step(), 'handles', 'scalars', 'numbers', 'texts', 'none', 'kinds')).toEqual([
    '0 1 7',
    '293.5 Ä G',
    '3 2 440 0',
    '3 Ä 196.0',
    0,
    '0 12.5 [] 1 []',
  ]);
});

test('the blocking forms run on every cycle and not at init, and an array takes each shape', async () => {
  const run = await playing(
    `dbexec_kb gidb, "INSERT INTO log VALUES (5)"
     chnset dbscalar(gidb, "SELECT count(*) FROM log"), "at init"
     krow chnget "row"
     kcount dbscalar_kb gidb, "SELECT count(*) FROM log"
     khz dbscalar_kb gidb, gSall, krow, 1
     Sname dbscalar_kb gidb, gSall, krow
     Sfirst dbscalarstr_kb gidb, gSall
     krows[][] dbarray_kb gidb, "SELECT rowid, at FROM log"
     Srows[][] dbarray_kb gidb, "SELECT 'row', 'no. ' || rowid FROM log"
     klast = lenarray:k(krows) - 1
     chnsetks sprintfk("%d %g %s %s %d %d", kcount, khz, Sname, Sfirst, krows[klast][0], lenarray:k(Srows)), "all"
     if kcount == 40 then
       chnsetks Srows[klast][1], "last"
     endif`,
  );
  expect(channels(run.step(), 'at init', 'all')).toEqual([0, '1 196 G G 1 1']);
  expect(channels(run.set({ row: 2 }).step(39), 'all', 'last')).toEqual(['40 440 Ä G 40 40', 'no. 40']);
});

test.each([
  ["in the engine's thread", async () => ({})],
  ['behind a mailbox', async () => ({ databases: (await behindMailbox()).databases })],
])('the background forms, each triggered by the one before, %s', async (_, options) => {
  const run = await playing(
    `k1 dbexec_k gidb, "INSERT INTO strings VALUES ('E', 659)", -1
     k2, khz dbscalar_k gidb, gSall, k1, 3, 1
     k3, Sa dbscalar_k gidb, gSall, k2, 3
     k4, Sb dbscalarstr_k gidb, gSall, k3
     k5, kalias dbscalar gidb, gSall, k4, 0, 1
     k6, Sc dbscalar gidb, gSall, k5, 1
     k7, krows[][] dbarray_k gidb, gSall, k6
     k8, Srows[][] dbarray_k gidb, gSall, k7
     k9, kmore[][] dbarray gidb, gSall, k8
     k10, Smore[][] dbarray gidb, gSall, k9
     chnset chnget:k("done") + k1 + k2 + k3 + k4 + k5 + k6 + k7 + k8 + k9 + k10, "done"
     if k10 == 1 then
       ktop = 3
       chnsetks sprintfk("%g %s %s %g %s", khz, Sa, Sb, kalias, Sc), "scalars"
       chnsetks sprintfk("%g %s %d %s", krows[ktop][1], Srows[ktop][0], lenarray:k(kmore), Smore[ktop][1]), "arrays"
     endif`,
    await options(),
  );
  await expect.poll(() => run.step(20).channel('done'), { interval: 1, timeout: 30_000 }).toBe(10);
  expect(channels(run.step(50), 'done', 'scalars', 'arrays')).toEqual([10, '659 E G 196 D', '659 E 4 659.0']);
  expect(run.errors).toEqual([]);
});

test('the trigger rules', async () => {
  const run = await playing(
    `${CYCLE}
     kheld dbexec_k gidb, "SELECT 1", 1
     kother dbexec_k gidb, "SELECT 1", 2
     konce dbexec_k gidb, "SELECT 1", (kcycle < 5 ? 0 : (kcycle < 20 ? -1 : 1))
     kedges, kwhen dbscalar_k gidb, sprintfk("SELECT %d", kcycle), (abs(kcycle - 4) == 1 ? 1 : 0)
     kkept[][] init 2, 2
     kkept[1][1] init 9
     kdone, kkept dbarray_k gidb, "SELECT 1", (kcycle == 39 ? 1 : 0)
     chnset kwhen, "when"
     chnset lenarray:k(kkept), "rows"
     ${['kheld', 'kother', 'konce', 'kedges'].map(log).join('\n')}`,
  );
  expect(run.step(39).errors).toEqual([]);
  expect(channels(run, 'when', 'rows')).toEqual([5, 2]);
  expect(run.step().channel('rows')).toBe(1);
  // Ten milliseconds are 15 cycles.
  expect(cyclesOf(run, 'kheld')).toEqual([2, 17, 32]);
  expect(cyclesOf(run, 'kother')).toEqual([]);
  expect(cyclesOf(run, 'konce')).toEqual([6]);
  expect(cyclesOf(run, 'kedges')).toEqual([4, 6]);
});

test('a trigger is dropped while the query is outstanding', async () => {
  const run = await playing(
    `kn = 0
     while kn < 3 do
       kdone dbexec_k gidb, "INSERT INTO log VALUES (1)", (kn == 1 ? 0 : 1)
       kn += 1
     od
     chnset dbscalar_kb(gidb, "SELECT count(*) FROM log"), "count"`,
  );
  expect(run.step().channel('count')).toBe(1);
});

test('the errors', async () => {
  const cases = {
    'i1 dbconnect "oracle", "x"': 'database type not supported',
    'i1 dbconnect "sqlite", "a", "b", "c", "d"': 'database type not supported',
    'i1 dbconnect "mysql", "a"': 'database type not supported',
    'i1 dbconnect "postgresql", "db.invalid", "b", "c", "secret"': 'savoy serve --allow-db db.invalid',
    'i1 dbconnect "sqlite", "main.csd"': 'connection not established',
    'i1 dbconnect "sqlite", "."': 'connection not established',
    'dbexec 7, "SELECT 1"': 'cannot obtain connection from handle',
    'k1 dbexec_k -1, "SELECT 1", 0': 'cannot obtain connection from handle',
    'dbexec_kb 0.5, "SELECT 1"': 'cannot obtain connection from handle',
    'dbexec gidb, "SELEC 100%s"': 'near "SELEC": syntax error',
    'i1 dbscalar gidb, gSall, 3': 'no result',
    'i1 dbscalar gidb, gSall, 2 ^ 32': 'no result',
    'S1 dbscalar gidb, gSall, 0, 2': 'column number out of range',
    'k1 dbscalar_kb gidb, gSall, 0, -1': 'column number out of range',
    'k1 dbexec_k gidb, "INSERT INTO strings VALUES (\'G\', 1)", 1': 'UNIQUE constraint failed',
  };
  const errors = await errorsOf(Object.keys(cases), [], STRINGS);
  expect(errors).toEqual(Object.values(cases).map((text) => expect.stringContaining(text)));
  expect(errors.join()).not.toContain('secret');
});

test('a file keeps its commits from run to run, whichever machine its path was written for', async () => {
  const visit = (path) =>
    csd(`idb dbconnect "sqlite", "${path}"
      dbexec idb, "CREATE TABLE IF NOT EXISTS visits(n); INSERT INTO visits VALUES (1); BEGIN; DELETE FROM visits"
      idb2 dbconnect "sqlite", "${path}"
      chnset dbscalar(idb2, "SELECT count(*) FROM visits"), "visits"`);
  const first = (await play(visit('data/log.db'), { main: 'set/main.csd' })).close();
  const files = { 'set/data/log.db': first.files.read('set/data/log.db') };
  const second = await play(visit('/home/ada/data/log.db'), { main: 'set/main.csd', files });
  expect(second.channel('visits')).toBe(2);
  expect(second.close().files.paths().sort()).toEqual(['set/data/log.db', 'set/main.csd']);
});
