import { expect, test } from 'vitest';
import { MemoryFiles } from '../format/files/files.ts';
import { FileChooser } from './file-chooser.ts';

test('a file that is slow to read does not take the place of one dropped after it', async () => {
  const chooser = new FileChooser({ main: 'main.csd', files: new MemoryFiles([]) }, {});
  const drop = (channel: string, name: string, ready?: Promise<unknown>) => {
    const file = Object.assign(new File(['a'], name), {
      arrayBuffer: async () => (await ready, new ArrayBuffer(1)),
    });
    const items = [{ kind: 'file', webkitGetAsEntry: () => null, getAsFile: () => file }];
    return chooser.drop(channel, { items }, { filters: '*.txt', mode: 'file' });
  };
  let resolve;
  const promise = new Promise((done) => (resolve = done));
  const slow = [drop('one', 'long.txt', promise), drop('other', 'apart.txt', promise)];
  expect(await drop('one', 'short.txt')).toBe('/project/media/short.txt');
  resolve();
  expect(await Promise.all(slow)).toEqual([undefined, '/project/media/apart.txt']);
});
