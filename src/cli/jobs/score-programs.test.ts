import { readFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { csd, pitch } from '../../engine/testing/index.ts';
import { generateScore } from '../../format/csd/score-program.ts';
import { readBundle } from '../../format/files/bundle.ts';
import { decodeText } from '../../format/files/text.ts';
import { Folder } from '../files/folder.ts';
import { readWav, savoy } from '../testing/command.ts';
import { temporaryFolder } from '../testing/folders.ts';
import { programRunner } from './score-programs.ts';

const MAKE = `const fs = require('fs'), [input, output] = process.argv.slice(-2);
console.log(JSON.stringify(process.argv.slice(2, -2)));
fs.writeFileSync('ran', '');
fs.writeFileSync(output, 'i1 0 0.25 ' + 2 * fs.readFileSync(input, 'utf8') + ' "named.txt"');`;

const scored = (command: string) =>
  csd('instr 1\noutall oscili(0.2, p4)\nendin', { score: '330' }).replace('<CsScore>', `<CsScore bin="${command}">`);

async function generate(command: string, script: string, timeLimitS?: number) {
  const files = new Folder(temporaryFolder({ 'in/make.cjs': script }, onTestFinished));
  const printed = [];
  const options = { allowed: ['node', 'savoy-absent'], print: (lines) => printed.push(...lines), timeLimitS };
  const run = programRunner({ main: 'in/a.csd', files }, options);
  const { score, diagnostics } = await generateScore(scored(command), run);
  return { score, printed, message: diagnostics[0]?.message };
}

test('a program gets its arguments as they are written, with no shell', async () => {
  expect(await generate("node make.cjs $HOME 'a b' * ; >x", MAKE)).toEqual({
    score: 'i1 0 0.25 660 "named.txt"',
    printed: ['["$HOME","a b","*",";",">x"]'],
  });
});

test.each([
  ['./node make.cjs', '', 'only with --allow-bin ./node'],
  ['savoy-absent', '', 'there is no such program'],
  ['node make.cjs', 'console.error("no tune"); process.exit(3)', 'failed with exit code 3: no tune'],
  ['node make.cjs', '', 'wrote no score'],
  ['node make.cjs', 'require("fs").writeFileSync(process.argv[3], Buffer.alloc(2 ** 24 + 1))', 'more than 16 MB'],
  ['node make.cjs', 'require("fs").writeFileSync(process.argv[3], "</CsScore>")', 'wrote a .csd, not a score'],
])('%s with %j is told as: %s', async (command, script, message) => {
  expect((await generate(command, script)).message).toContain(message);
});

test('a program that never ends is stopped', async () => {
  expect((await generate('node make.cjs', 'setInterval(() => {}, 99)', 0.1)).message).toContain('more than 0.1 s');
});

test('check, render and export run a program only when it is allowed', { timeout: 120_000 }, async () => {
  const files = { 'a.csd': scored('node make.cjs'), 'make.cjs': MAKE, 'named.txt': '' };
  const root = temporaryFolder(files, onTestFinished);
  const commands = ['check a.csd', 'render a.csd -o a.wav', 'export a.csd --to bundle -o a.zip'];
  for (const command of commands) {
    const { code, out, err } = await savoy(root, `${command} --allow-bin python3`);
    expect([code, out + err]).toEqual([1, expect.stringContaining('only with --allow-bin node')]);
  }
  expect(existsSync(join(root, 'ran'))).toBe(false);
  for (const command of commands) expect(await savoy(root, `${command} --allow-bin node`)).toMatchObject({ code: 0 });

  const { channels, sampleRate } = readWav(join(root, 'a.wav'));
  expect(pitch(channels[0], sampleRate)).toBeCloseTo(660, 0);
  const bundle = readBundle(readFileSync(join(root, 'a.zip')));
  expect(decodeText(bundle.files.read('a.csd'))).toContain('<CsScore>\n; Made by node make.cjs from:\n; 330\ni1 0');
  expect(bundle.files.stat('named.txt')).toBeDefined();
});
