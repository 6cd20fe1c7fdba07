import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { MAX_WAITING_QUERIES } from '../limits.ts';
import { HEADER_BYTES, Packet } from '../packet.ts';
import { countTo, ENDLESS, exec, query, rows, rowsOf, value } from '../testing/ask.ts';
import { behindMailbox, inThread } from '../testing/hosts.ts';
import { Mailbox } from './mailbox.ts';

const FILE = { path: 'a.db', bytes: undefined };
const untilDone = (db, started) => vi.waitUntil(() => db.poll(started), { timeout: 30_000, interval: 5 });

test('packets of any size cross a ring whole and in order, also when its counts wrap round', () => {
  fc.assert(
    fc.property(fc.array(fc.uint8Array({ maxLength: 300, size: 'max' })), (bodies) => {
      const buffer = Mailbox.allocate(64);
      const [near, far] = [new Mailbox(buffer), new Mailbox(buffer)];
      near.signals.fill(2 ** 31 - 100, 2);
      const received = [];
      for (const body of bodies) {
        const packet = new Packet();
        packet.reset(0);
        packet.append(body);
        for (let sent = 0; sent < packet.length;) {
          sent = near.requests.send(packet, sent);
          const whole = far.requests.receive();
          if (whole) received.push(whole.bytes.slice(HEADER_BYTES, whole.length));
        }
      }
      expect(received).toEqual(bodies);
    }),
  );
});

test.each([false, true])('requests and results may be larger than the mailbox (no waitAsync: %s)', async (without) => {
  const { databases } = await behindMailbox({ ringBytes: 4096, withoutWaitAsync: without });
  const db = databases.connect();
  const expected = Array.from({ length: 5000 }, (_, i) => [`${i + 1}`, `row ${i + 1}`]);
  exec(db, `CREATE TABLE t(a, b); INSERT INTO t VALUES ${expected.map(([a, b]) => `(${a}, '${b}')`).join()}`);
  const background = query('SELECT * FROM t');
  db.start(background);
  await untilDone(db, background);
  expect(rowsOf(background)).toEqual(expected);
  expect(rows(db, 'SELECT * FROM t')).toEqual(expected);
});

test('a slow background query holds up neither its poller, nor another database, nor a save', async () => {
  const { databases, saved } = await behindMailbox();
  const slow = databases.connect(FILE);
  exec(slow, 'CREATE TABLE kept(x)');
  const endless = query(ENDLESS);
  slow.start(endless);
  expect(value(databases.connect(), `${countTo(10_000)} SELECT max(x) FROM n`)).toBe('10000');
  await vi.waitUntil(() => Buffer.from(saved.at(-1)?.bytes ?? []).includes('kept'), { timeout: 30_000 });
  expect(slow.poll(endless)).toBe(false);
});

test('an endless background query is stopped, and the next one runs', async () => {
  const db = (await behindMailbox({ backgroundMs: 100 })).databases.connect();
  const endless = query(ENDLESS);
  db.start(endless);
  expect(value(db, 'SELECT 5')).toBe('5');
  expect(endless.error).toMatch('the query was stopped after 0.1 s');
});

test('a blocking query that was kept waiting too long fails and never runs; the end of the run still saves', async () => {
  const { databases, saved, close } = await behindMailbox({ limitMs: 1000, backgroundMs: 50_000 });
  const db = databases.connect(FILE);
  exec(db, 'CREATE TABLE t(x)');
  db.start(query(ENDLESS));
  db.start(query('INSERT INTO t VALUES (1)'));
  expect(() => exec(db, 'INSERT INTO t VALUES (2)')).toThrow('busy with an earlier query for 1 s');
  await close();
  expect(rows((await inThread()).databases.connect(saved.at(-1)), 'SELECT x FROM t')).toEqual([['1']]);
});

test('a backlog is limited, and fails when the other thread has gone', async () => {
  const { databases, buffer } = await behindMailbox();
  const db = databases.connect();
  const backlog = Array.from({ length: MAX_WAITING_QUERIES + 1 }, (_, i) => query(i ? 'SELECT 1' : ENDLESS));
  for (const one of backlog) db.start(one);
  expect(backlog.at(-1).error).toMatch('already waiting');
  new Mailbox(buffer).close();
  expect(backlog.every((one) => db.poll(one))).toBe(true);
  expect(() => value(db, 'SELECT 1')).toThrow('the database has stopped');
});
