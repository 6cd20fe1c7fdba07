import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { Emitter } from '../../format/emitter.ts';
import { MemoryFiles } from '../../format/files/files.ts';
import { Autosave, RETRY_DELAY_MS, SAVE_DELAY_MS } from './autosave.ts';
import { StoreKeeper } from './store-keeper.ts';

const bytes = (text: string) => new TextEncoder().encode(text);
const texts = (files: MemoryFiles) =>
  Object.fromEntries(files.paths().map((path) => [path, new TextDecoder().decode(files.read(path))]));

/** The store's contract in memory, for trying many orders of events. storage.spec.ts tries the real one. */
class MemoryStore {
  changes = new Emitter();
  contents = new Map();
  record;
  written = [];
  failure;

  async read() {
    return this.record && { record: this.record, contents: this.contents };
  }

  async update(_id, change, bytesOf) {
    if (this.failure) throw this.failure;
    const after = change(this.record);
    for (const file of after?.files.filter(({ content }) => !this.contents.has(content)) ?? []) {
      this.contents.set(file.content, bytesOf(file));
      this.written.push(file.path);
    }
    this.record = after ?? this.record;
    return after;
  }

  announce() {
    this.changes.emit({ id: 'p', here: false });
  }
}

async function storeWith(entries: Record<string, string>) {
  const store = new MemoryStore();
  const files = new Map(Object.entries(entries).map(([path, text]) => [path, bytes(text)]));
  await new StoreKeeper(store, 'p', { name: 'P', main: 'a', folders: [] }).save(files, []);
  store.written = [];
  const openTab = async () => {
    const { keeper, files, details } = await StoreKeeper.load(store, 'p');
    return { files, details, autosave: new Autosave(files, keeper, true) };
  };
  return { store, openTab, stored: async () => texts((await StoreKeeper.load(store, 'p')).files) };
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

describe('autosave', () => {
  it('does not let an outside change replace a commit that a playing instrument has yet to hand over', async () => {
    const database = (content) => `SQLite format 3\0${content}`;
    const { store, openTab } = await storeWith({ a: '', 'data.db': database('') });
    const { keeper, files } = await StoreKeeper.load(store, 'p');
    const saveDatabases = async () => files.write('data.db', bytes(database('mine')));
    const playing = new Autosave(files, keeper, true, { saveDatabases });
    (await openTab()).files.write('data.db', bytes(database('theirs')));
    await vi.advanceTimersByTimeAsync(SAVE_DELAY_MS);
    store.announce();
    await vi.advanceTimersByTimeAsync(0);
    expect(playing.status).toEqual({ state: 'conflict', paths: ['data.db'], removed: false });
    expect(texts(files)['data.db']).toBe(database('mine'));
  });

  it('saves within a second while typing goes on, and writes no sound again, even one that moves', async () => {
    const { store, openTab, stored } = await storeWith({ a: '', 'big.wav': 'sound' });
    const { files } = await openTab();
    for (let key = 1; key <= 40; key++) {
      files.write('a', bytes(String(key)));
      await vi.advanceTimersByTimeAsync(50);
      expect(key - Number((await stored()).a)).toBeLessThan(1000 / 50 / 2);
    }
    files.write('media/big.wav', files.read('big.wav'));
    files.remove('big.wav');
    await vi.advanceTimersByTimeAsync(SAVE_DELAY_MS);
    expect(await stored()).toEqual({ a: '40', 'media/big.wav': 'sound' });
    expect(store.written).toEqual(Array(8).fill('a'));
  });

  it('reports a failure, and catches up by itself', async () => {
    const { store, openTab, stored } = await storeWith({ a: 'old' });
    const { files, autosave } = await openTab();
    store.failure = new Error('full');
    files.write('a', bytes('new'));
    expect(await autosave.flush()).toBe(false);
    expect(autosave.status).toEqual({ state: 'failed', message: 'full' });
    store.failure = undefined;
    await vi.advanceTimersByTimeAsync(RETRY_DELAY_MS);
    expect([autosave.status.state, await stored()]).toEqual(['saved', { a: 'new' }]);
  });

  it('writes the whole project again when the store has lost it', async () => {
    const { store, openTab, stored } = await storeWith({ a: 'old', b: 'other' });
    const { files, autosave } = await openTab();
    Object.assign(store, { record: undefined, contents: new Map() });
    files.write('a', bytes('new'));
    await autosave.flush();
    expect(await stored()).toEqual({ a: 'new', b: 'other' });
  });

  it('merges two tabs that change different things, and asks when they change the same file', async () => {
    const { openTab, stored } = await storeWith({ a: '0', b: '0' });
    const [one, two] = [await openTab(), await openTab()];
    one.files.write('a', bytes('one'));
    one.details.name = 'Renamed';
    two.files.write('b', bytes('two'));
    expect([await one.autosave.flush(), await two.autosave.flush()]).toEqual([true, true]);
    expect([await stored(), (await openTab()).details.name]).toEqual([{ a: 'one', b: 'two' }, 'Renamed']);

    two.files.remove('a');
    expect(await two.autosave.flush()).toBe(false);
    expect(two.autosave.status).toEqual({ state: 'conflict', paths: ['a'], removed: false });
    // An answer holds only for the version that was asked about.
    one.files.write('a', bytes('one again'));
    await one.autosave.flush();
    expect(await two.autosave.resolve('mine')).toBe(false);
    expect(await two.autosave.resolve('theirs')).toBe(true);
    expect(texts(two.files)).toEqual({ a: 'one again', b: 'two' });
  });

  it('never loses what either tab added, whatever the order of edits, saves and news', async () => {
    const step = fc.tuple(fc.constantFrom('edit', 'edit', 'save', 'news'), fc.nat(1), fc.constantFrom('a', 'b'));
    await fc.assert(
      fc.asyncProperty(fc.array(step, { maxLength: 25, size: 'max' }), async (steps) => {
        const { store, openTab, stored } = await storeWith({ a: '', b: '' });
        const tabs = [await openTab(), await openTab()];
        const added = [];
        for (const [action, index, path] of steps) {
          const { files, autosave } = tabs[index];
          if (action === 'edit') files.write(path, bytes(`${texts(files)[path]}<${added.push(index)}>`));
          else if (action === 'save') await autosave.flush();
          else store.announce();
        }
        for (const { autosave } of tabs) await autosave.flush();
        const asking = tabs.filter(({ autosave }) => autosave.status.state === 'conflict');
        const kept = JSON.stringify([await stored(), asking.map(({ files }) => texts(files))]);
        added.forEach((_, n) => expect(kept).toContain(`<${n + 1}>`));
        for (const { autosave } of tabs) autosave.close();
      }),
    );
  });
});

it('saves the other files when one is refused, and keeps a moved file where it was until its new place is stored', async () => {
  const { store, openTab, stored } = await storeWith({ a: '1', old: 'huge' });
  const { update } = store;
  store.update = (id, change, bytesOf) => {
    if (change(store.record).files.some(({ path }) => path === 'new')) throw new Error('full');
    return update.call(store, id, change, bytesOf);
  };
  const { files, autosave } = await openTab();
  files.write('new', files.read('old'));
  files.remove('old');
  files.write('a', bytes('2'));
  expect(await autosave.flush()).toBe(false);
  expect([await stored(), autosave.status]).toEqual([
    { a: '2', old: 'huge' },
    { state: 'failed', message: 'full', paths: ['new'] },
  ]);
  store.update = update;
  expect([await autosave.flush(), await stored()]).toEqual([true, { a: '2', new: 'huge' }]);
  autosave.close();
});
