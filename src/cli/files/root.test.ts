import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { encodeWav } from '../../engine/files/wav.ts';
import { readBundle } from '../../format/files/bundle.ts';
import { decodeText } from '../../format/files/text.ts';
import { bitmap } from '../../format/kuiml/testing/pictures.ts';
import { carryOut } from '../jobs/engine-job.ts';
import { run } from '../run.ts';
import { temporaryFolder } from '../testing/folders.ts';
import { openToServe } from './open-project.ts';

const level = (value: number) =>
  encodeWav({ sampleRate: 48000, channels: [new Float32Array(64).fill(value)] }, 'float');

const instrument = (widgets: string, orchestra: string) => `<Cabbage>
form size(200, 100) ${widgets}
</Cabbage>
<CsoundSynthesizer><CsInstruments>
ksmps = 32
nchnls = 1
0dbfs = 1
${orchestra}
</CsInstruments><CsScore>
i1 0 0.01
</CsScore></CsoundSynthesizer>`;

const SHARED = {
  'lib/gain.inc': '#include "inner/half.inc"\ngiGain = giHalf / 2',
  'lib/inner/half.inc': 'giHalf = 0.5',
  'lib/plant.inc': 'giPlant = 0.125',
  'lib/unused.inc': '',
  'plants/box.xml': `<plant><name>box</name><cabbagecode>\nimage bounds(0, 0, 4, 8) file("../art/box.bmp")\n</cabbagecode>
    <csoundcode>\n#include "lib/plant.inc"\n</csoundcode></plant>`,
  'art/box.bmp': bitmap(4, 8),
  'kit/1.wav': level(0.0625),
  'kit/notes.md': '',
};
const LINKED = instrument(
  'import("../plants/box.xml")\nbox bounds(0, 0, 4, 8)',
  `#include "lib/gain.inc"
giSound ftgen 0, 0, 0, -1, "../kit/1.wav", 0, 0, 0
instr 1
out a(giGain + giPlant + table:i(0, giSound))
endin`,
);

function repository(files: Record<string, string | Uint8Array>) {
  const root = temporaryFolder({ ...SHARED, ...files }, onTestFinished);
  symlinkSync('../lib', join(root, 'fx/lib'), 'dir');
  const said = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  const listed = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  onTestFinished(() => [said, listed].forEach((spy) => spy.mockRestore()));
  return { root, file: join(root, 'fx/a.csd'), said: () => said.mock.calls.flat().join('\n') };
}

async function render(file: string, root?: string) {
  const job = { file, root, options: {}, isRender: true } as const;
  let peak = 0;
  const sound = ({ channels }) => (peak = Math.max(peak, ...channels[0]));
  const { isWhole, diagnostics } = await carryOut(job, { print: () => undefined, progress: () => undefined, sound });
  return { peak: isWhole ? peak : undefined, messages: diagnostics.map(({ message }) => message) };
}

test('a path that leaves the project says so and names --root, with which it is followed', async () => {
  const { root, file } = repository({ 'fx/a.csd': LINKED });
  expect((await render(file)).messages).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/"lib\/gain.inc" .* leaves the project through a link.* --root FOLDER/),
      expect.stringMatching(/"..\/plants\/box.xml" .* leaves the project\. .* --root FOLDER/),
    ]),
  );
  expect(await render(file, root)).toEqual({ peak: 0.4375, messages: [] });
  await expect(render(file, join(root, 'lib'))).rejects.toThrow('which --root names');
  await expect(render(file, file)).rejects.toThrow('as --root: it is not a folder');
});

test('a link that leaves --root, or leads to a hidden file, is still not followed', async () => {
  const text = instrument('', '#include "../out/gain.inc"');
  const { root } = repository({ 'fx/in/a.csd': text, 'fx/in/b.csd': text.replace('out', 'shy'), 'fx/.x/gain.inc': '' });
  symlinkSync('../lib', join(root, 'fx/out'), 'dir');
  symlinkSync('.x', join(root, 'fx/shy'), 'dir');
  expect((await render(join(root, 'fx/in/a.csd'), join(root, 'fx'))).messages[0]).toContain('through a link');
  expect((await render(join(root, 'fx/in/b.csd'), join(root, 'fx'))).messages[0]).toContain('is hidden');
});

test.each(['bundle', 'csound'])('the %s export carries shared files, those of plants too, and plays', async (to) => {
  const { root, file, said } = repository({ 'fx/a.csd': LINKED });
  const zip = join(root, 'a.zip');
  await run(['export', file, '--to', to, '--dry-run']);
  expect(said()).toMatch(/"lib\/gain.inc" is outside the project[^]*leaves the project.*--root FOLDER/);
  expect(await run(['export', file, '--root', root, '--to', to, '-o', zip])).toBe(0);
  expect(readBundle(readFileSync(zip)).files.paths().sort()).toEqual([
    'a.csd',
    'external/art/box.bmp',
    'external/kit/1.wav',
    'external/plants/box.xml',
    'lib/gain.inc',
    'lib/inner/half.inc',
    'lib/plant.inc',
  ]);
  expect((await render(zip)).peak).toBe(0.4375);
});

test.each([
  ['Sname sprintf "../kit/%d.wav", 1', []],
  ['Sname sprintf "%s/../kit/1.wav", chnget:S("CSD_PATH")', []],
  ['Sname strcat chnget:S("CSD_PATH"), "/../kit/1.wav"', []],
  ['Sname strcat "../kit/", "1.wav"', ['kit/notes.md']],
  ['#define KIT #../kit#\nSname = "$KIT/1.wav"', ['kit/notes.md']],
])('an export keeps the folders as they are for %s', async (name, others) => {
  const code = `${name}\ngiSound ftgen 0, 0, 0, -1, Sname, 0, 0, 0\ninstr 1\nout a(table:i(0, giSound))\nendin`;
  const { root, file, said } = repository({ 'fx/a.csd': instrument('', code) });
  const zip = join(root, 'a.zip');
  expect(await run(['export', file, '--root', root, '--to', 'bundle', '-o', zip])).toBe(0);
  expect(said()).not.toContain('will not have it');
  expect(readBundle(readFileSync(zip)).files.paths().sort()).toEqual(['fx/a.csd', 'kit/1.wav', ...others]);
  expect((await render(zip)).peak).toBe(0.0625);
});

test('an absolute path into --root is followed, and made relative in an export', async () => {
  const { root, file } = repository({ 'fx/a.csd': '' });
  const code = `giSound ftgen 0, 0, 0, -1, "${root}/kit/1.wav", 0, 0, 0\ninstr 1\nout a(table:i(0, giSound))\nendin`;
  writeFileSync(file, instrument('', code));
  expect((await render(file, root)).peak).toBe(0.0625);
  await run(['export', file, '--root', root, '--to', 'bundle', '-o', join(root, 'a.zip')]);
  expect(decodeText(readBundle(readFileSync(join(root, 'a.zip'))).files.read('a.csd'))).toContain(
    '"external/kit/1.wav"',
  );
});

test('serve opens the named instrument, or one in the named folder, inside the parent', () => {
  const { root, file } = repository({ 'fx/a.csd': LINKED });
  for (const path of [file, join(root, 'fx')])
    expect(openToServe(path, root)).toMatchObject({ main: 'fx/a.csd', folder: { root } });
});

test("convert brings a skin's pictures from above its folder to the output", async () => {
  const { root } = repository({ 'fx/skin.xml': '<SKIN><IMAGE image="../art/box.bmp" /></SKIN>', 'far/x': '' });
  const output = join(root, 'far/skin.csd');
  expect(await run(['convert', join(root, 'fx/skin.xml'), '--root', root, '-o', output])).toBe(0);
  expect(readFileSync(output, 'utf8')).toContain('"external/art/box.bmp"');
  expect(existsSync(join(root, 'far/external/art/box.bmp'))).toBe(true);
});
