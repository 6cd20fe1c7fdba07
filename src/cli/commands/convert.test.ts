import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { withInterface } from '../../format/testing/projects.ts';
import { decodeFile, encodeText } from '../../format/text.ts';
import { run } from '../run.ts';
import { temporaryFolder } from '../testing/folders.ts';

test('convert keeps the encoding and line ends, lists what it left out, and refuses a second time', async () => {
  const format = { encoding: 'windows-1252', byteOrderMark: false, lineEnd: '\r\n' } as const;
  const old = encodeText(withInterface('form caption("Café")\nrslider channel("a") markerEnd(1)'), format);
  const folder = temporaryFolder({ 'old.csd': old }, onTestFinished);
  const [before, after, again] = ['old.csd', 'new.csd', 'again.csd'].map((name) => join(folder, name));
  const said = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  onTestFinished(() => said.mockRestore());

  expect(await run(['convert', before, '-o', after])).toBe(0);
  expect(decodeFile(readFileSync(after))).toEqual({ format, text: expect.stringContaining('"caption": "Café"') });
  expect(said).toHaveBeenLastCalledWith(`${before}:3: warning: markerEnd() on rslider has no counterpart`);

  expect(await run(['convert', after, '-o', again])).toBe(1);
  expect(said).toHaveBeenLastCalledWith('savoy: "new.csd" is already written for Cabbage 3');
  expect(existsSync(again)).toBe(false);
});
