import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MemoryFiles } from '../../format/files/files.ts';
import { MAX_COPIED_BYTES, ProjectHistory } from './history.ts';
import { differences, restore } from './restore.ts';
import { BIN_DAYS, changed, MAX_AUTOMATIC_VERSIONS, onlyIn, readIndex, storedBytes } from './versions.ts';

const bytes = (text: string) => new TextEncoder().encode(text);
const texts = (files) =>
  Object.fromEntries([...files.toMap()].map(([path, each]) => [path, Buffer.from(each).toString()]));

/** The stores' contract in memory. history.spec.ts tries the browser's and the disk's. */
function open(entries) {
  const files = new MemoryFiles(
    Object.entries(entries).map(([path, each]) => [path, typeof each === 'string' ? bytes(each) : each]),
  );
  const store = {
    index: readIndex(undefined),
    contents: new Map(),
    failure: undefined,
    read: async () => store.index,
    content: async (hash) => store.contents.get(hash),
    async change(change, bytesOf) {
      if (store.failure) throw store.failure;
      const after = changed(store.index, change, Date.now());
      for (const hash of onlyIn(after, store.index)) store.contents.set(hash, bytesOf(hash));
      for (const hash of onlyIn(store.index, after)) store.contents.delete(hash);
      return (store.index = after);
    },
  };
  const history = new ProjectHistory(files, store, (origin) => origin ?? 'step');
  const labels = async () => (await history.read()).versions.map(({ label }) => label);
  return { files, store, history, labels };
}

test('every state before an overwrite or a deletion can be restored, and each content is stored once', async () => {
  const change = fc.tuple(fc.constantFrom('a', 'b', 'c/d'), fc.option(fc.constantFrom('x', 'y', 'z'), { freq: 3 }));
  await fc.assert(
    fc.asyncProperty(fc.array(change, { maxLength: 12 }), async (changes) => {
      const { files, store, history } = open({ a: 'x', b: 'y' });
      const lost = [];
      for (const [path, text] of changes) {
        const before = texts(files);
        if (text === null) files.remove(path);
        else files.write(path, bytes(text));
        if (before[path] !== undefined && before[path] !== text) lost.push(before);
        await history.settled();
      }
      expect(store.contents.size).toBeLessThanOrEqual(3);
      const restored = [];
      for (const version of store.index.versions.filter(({ kind }) => kind !== 'bin')) {
        await restore(history, files, await differences(version, files));
        restored.push(texts(files));
      }
      expect(restored).toEqual(expect.arrayContaining(lost));
    }),
    { numRuns: 40 },
  );
});

test('typing makes one version, a move none, and a deletion also fills the bin', async () => {
  const { files, history, labels, store } = open({ 'a.csd': '0', 'kick.wav': 'k' });
  for (const text of ['1', '2', '3']) {
    files.write('a.csd', bytes(text), { origin: 'stream' });
    await history.settled();
  }
  files.write('drums/kick.wav', files.read('kick.wav'));
  files.remove('kick.wav');
  expect(await labels()).toEqual(['Before “a.csd” was changed']);
  files.remove('drums/kick.wav', { origin: 'outside' });
  expect((await labels()).slice(1)).toEqual(['Before “kick.wav” was deleted from outside', 'Deleted from outside']);
  files.write('drums/kick.wav', bytes('new'));
  await restore(history, files, await differences(store.index.versions.at(-1), files), { beside: true });
  expect(texts(files)).toEqual({ 'a.csd': '3', 'drums/kick.wav': 'new', 'drums/kick 2.wav': 'k' });
});

test('a large file is copied only when it is about to be lost, and a version that failed is stored later', async () => {
  const large = new Uint8Array(MAX_COPIED_BYTES + 1).fill(7);
  const { files, history, store } = open({ 'a.csd': '0', 'long.wav': large });
  const problems = [];
  history.problems.subscribe((problem) => problems.push(problem));
  history.mark('Run');
  const [run] = (await history.read()).versions;
  expect([storedBytes(store.index), await history.content(run.files[1])].map((each) => each.length ?? each)).toEqual([
    1,
    large.length,
  ]);
  store.failure = new Error('full');
  files.write('long.wav', bytes('short'));
  await history.settled();
  store.failure = undefined;
  await history.settled();
  await restore(history, files, await differences(run, files));
  expect([files.read('long.wav') === large, problems]).toEqual([true, ['full']]);
});

test('the oldest automatic versions give way first, then the bin, and named ones never', () => {
  const version = (id: number, kind: string, size = 1) => ({
    id: `${id}`,
    time: 0,
    kind,
    label: '',
    files: [{ path: 'a', hash: `${id}`, size }],
  });
  const add = (index, each, now = 0, most = undefined) =>
    changed(index, { add: [each], store: [each.files[0].hash] }, now, most);
  const ids = (index) => index.versions.map(({ id }) => Number(id));
  let index = add(add(readIndex(undefined), version(0, 'named')), version(1, 'bin'));
  for (let id = 2; id < MAX_AUTOMATIC_VERSIONS + 7; id++) index = add(index, version(id, 'automatic'));
  expect([ids(index).slice(0, 3), storedBytes(index)]).toEqual([[0, 1, 7], MAX_AUTOMATIC_VERSIONS + 2]);
  expect(ids(add(index, version(500, 'automatic', 8), 0, 10))).toEqual([0, 1, 500]);
  expect(ids(add(index, version(500, 'automatic', 9), 0, 10))).toEqual([0, 500]);
  expect(ids(add(index, version(500, 'named'), BIN_DAYS * 86_400_000))).not.toContain(1);
  expect(() => add(index, version(500, 'named', 10), 0, 10)).toThrow('the history is full');
});

test('the first format opens, and a newer or damaged one is refused', () => {
  const json = JSON.parse(readFileSync(new URL('fixtures/history-1.json', import.meta.url), 'utf8'));
  expect(readIndex(json).versions.map(({ kind }) => kind)).toEqual(['automatic', 'named', 'bin']);
  expect(() => readIndex({ ...json, savoyHistoryVersion: 2 })).toThrow('newer Savoy');
  expect(() => readIndex({ ...json, stored: { '../a': 1 } })).toThrow('damaged');
});
