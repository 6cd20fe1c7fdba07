import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { csd, play } from '../../engine/testing/index.ts';
import { readBundle } from '../../format/files/bundle.ts';
import { MemoryFiles } from '../../format/files/files.ts';
import { isHidden } from '../../format/files/paths.ts';
import { encodeText } from '../../format/files/text.ts';
import { readInstrument } from '../../format/instrument.ts';
import { gather } from '../../project/export/parcel.ts';
import { planAdd } from '../../project/file-operations.ts';
import { InstrumentState } from '../../state/instrument-state.ts';
import { carryOut } from '../jobs/engine-job.ts';
import { temporaryFolder } from '../testing/folders.ts';
import { Folder } from './folder.ts';
import { openProject } from './open-project.ts';

const SECRETS = { '.env': 'chnset 1, "secret"', '.vscode/tasks.json': '{}', 'media/.key.txt': 'key', 'open.txt': 'x' };
const FORM = { type: 'form', size: { width: 200, height: 100 } };
const inMemory = (files) => new MemoryFiles(Object.entries(files).map(([path, text]) => [path, encodeText(text)]));
const withWidgets = (json, code = '') => `<Cabbage>${JSON.stringify(json)}</Cabbage>\n${csd(code)}`;

/** The project itself lies in a hidden folder, which must make no difference. */
function onDisk(text) {
  const files = Object.entries({ ...SECRETS, 'a.csd': text }).map(([path, each]) => [`.config/x/${path}`, each]);
  const root = join(temporaryFolder(Object.fromEntries(files), onTestFinished), '.config/x');
  symlinkSync('.env', join(root, 'link.txt'));
  symlinkSync('.vscode', join(root, 'settings'));
  return root;
}

async function render(text, job = {}) {
  const root = onDisk(text);
  const printed = [];
  const { diagnostics } = await carryOut(
    { file: join(root, 'a.csd'), options: { duration: 0.01 }, isRender: true, ...job },
    { print: (lines) => printed.push(...lines), progress() {} },
  );
  return { root, printed: printed.join('\n'), said: diagnostics.map(({ message }) => message).join('\n') };
}

test('a path is hidden by any of its parts, except those that lead to the instrument', () => {
  const paths = ['a.b/c.wav', '.env', 'a/.b/c', '.old/x/kick.wav', '.old/x/.a.csd', '.old/x/.env', '.old/.y/z'];
  expect(paths.map((path) => Number(isHidden(path, '.old/x/.a.csd'))).join('')).toBe('0110011');
});

test.each([
  '#include ".env"',
  '#include "link.txt"',
  'instr 1\nSline, iline readfi ".env"\nendin',
  'instr 1\nSline, iline readfi "settings/tasks.json"\nendin',
  'instr 1\nfprints ".env", "lost"\nendin',
  'instr 1\nfprints "link.txt", "lost"\nendin',
  'instr 1\nfout ".vscode/new.wav", 14, a(0)\nendin',
  'instr 1\nftsave ".env", 1, ftgen(1, 0, 8, 10, 1)\nendin',
  'instr 1\ncabbageSaveState "settings/new.wav"\nendin',
  'instr 1\nidb dbconnect "sqlite", ".vscode/new.wav"\nendin',
])('a render refuses %j, and says why', async (code) => {
  const { root, said } = await render(csd(code));
  expect(said).toContain('is hidden');
  expect(readFileSync(join(root, '.env'), 'utf8')).toBe(SECRETS['.env']);
  expect(existsSync(join(root, '.vscode/new.wav'))).toBe(false);
});

test('a render lists, reads and writes the files that are not hidden', async () => {
  const code = 'instr 1\nSall[] directory "."\nprintarray Sall\nfprints "made.txt", "%d", filevalid("open.txt")\nendin';
  const { root, printed, said } = await render(csd(code));
  expect([said, readFileSync(join(root, 'made.txt'), 'utf8')]).toEqual([
    expect.stringMatching(/^Nothing reaches out[^\n]*$/),
    '1',
  ]);
  expect(printed).toContain('open.txt');
  expect(printed).not.toMatch(/env|vscode|link|settings/);
});

test('a score program is not given a hidden file', async () => {
  const { said } = await render(csd('').replace('<CsScore>', '<CsScore bin="cp link.txt">'), { programs: ['cp'] });
  expect(said).toContain('"link.txt" is hidden');
});

test('only a folder that is asked to reaches hidden files', () => {
  const root = onDisk('');
  expect(() => new Folder(root).write('.savoy/state.json', encodeText('{}'))).toThrow('is hidden');
  new Folder(root, { hidden: true }).write('.savoy/state.json', encodeText('{}'));
  expect([new Folder(root).read('.savoy/state.json'), existsSync(join(root, '.savoy'))]).toEqual([undefined, true]);
});

test('a run in a page sees no hidden file of its project, not even one that arrives later', async () => {
  const code = 'instr 1\nchnset filevalid(".env") + filevalid(".late"), "seen"\nfprints ".env", "lost"\nendin';
  const run = await play(csd(code, { score: 'i1 .01 1' }), { files: SECRETS });
  run.send({ type: 'file', path: '.late', bytes: encodeText('x') }).render(0.05);
  expect([run.channel('seen'), run.close().eventsOf('file')]).toEqual([0, []]);
});

test('a list and an included interface find nothing hidden', () => {
  const list = { type: 'comboBox', id: 'list', populate: { directories: ['.', '.vscode'], recursive: true } };
  const project = { main: 'a.csd', files: inMemory({ ...SECRETS, 'a.csd': withWidgets({ widgets: [FORM, list] }) }) };
  const { items } = new InstrumentState(readInstrument(project).widgets, project).widgets.find('list');
  expect(items.toSorted()).toEqual(['/project/a.csd', '/project/open.txt']);
  project.files.write('a.csd', encodeText('<Cabbage>#include ".vscode/tasks.json"</Cabbage>'));
  expect(readInstrument(project).diagnostics[0].message).toContain('is hidden');
});

test.each(['disk', 'memory'])('an export from %s takes no hidden file, however it is asked for', (place) => {
  const include = ['.env', '.vscode', '**/.*', 'media'].map((src) => ({ src, dest: 'more' }));
  const text = withWidgets({ package: { include }, widgets: [FORM] }, '#include ".env"\ngS = "link.txt"');
  const project =
    place === 'disk'
      ? openProject(join(onDisk(text), 'a.csd'))
      : { main: 'a.csd', files: inMemory({ ...SECRETS, 'a.csd': text }) };
  const { files, diagnostics } = gather({ project, root: project.files.root, everything: true }, 'bundle');
  expect(files.paths().sort()).toEqual(['a.csd', 'open.txt']);
  const said = diagnostics.map(({ message }) => message).join('\n');
  expect(said).toContain('".env" is hidden');
  expect(said).toContain('".vscode" in package.include is hidden');
});

test('hidden files do not come in with a zip or a drop', () => {
  const zip = (names) => zipSync(Object.fromEntries(names.map((name) => [name, encodeText('x')])));
  const plain = readBundle(zip(['.env', '.a.csd', 'x/b.csd', 'x/.git/config']));
  expect([plain.main, plain.files.paths()]).toEqual(['x/b.csd', ['x/b.csd']]);
  expect(readBundle(zip(['read.txt', '.old/a.csd', '.old/.env'])).files.paths()).toEqual(['read.txt', '.old/a.csd']);
  expect(() => planAdd(new MemoryFiles(), inMemory({ '.env': 'x' }), '')).toThrow('is hidden');
});
