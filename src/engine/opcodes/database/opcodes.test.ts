import { expect, test } from 'vitest';
import { csd, play } from '../../testing/index.ts';
import { channels, errorsOf } from '../cabbage/testing/instruments.ts';

const CONNECT = 'gidb dbconnect "sqlite", ":memory:"\ndbexec gidb, "CREATE TABLE log(at)"';

const playing = (body) => play(csd(`${CONNECT}\ninstr 1\n${body}\nendin`));

/** Code that records the cycles, counted from 1, in which a variable is 1. */
const log = (variable) => `if ${variable} == 1 then\nprintks "${variable} at %d\\n", 0, kcycle\nendif`;
const CYCLE = 'kcycle init 0\nkcycle += 1';
const cyclesOf = (run, variable) =>
  [...run.console.matchAll(`${variable} at (\\d+)`)].map(([, cycle]) => Number(cycle));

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

test('connections and handles that are wrong', async () => {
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
  };
  const errors = await errorsOf(Object.keys(cases), [], CONNECT);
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
