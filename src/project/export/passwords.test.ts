import { expect, test } from 'vitest';
import { csd, lineOf } from '../../engine/testing/index.ts';
import { MemoryFiles } from '../../format/files/files.ts';
import { encodeText } from '../../format/files/text.ts';
import { prepare } from './steps.ts';

const LOGIN = '"postgresql", "db.invalid", "music", "player"';

async function warnings(code: string, target = 'bundle') {
  const texts = { 'main.csd': csd(code), 'login.inc': `\ngidb dbconnect ${LOGIN}, "s3cret"` };
  const files = new MemoryFiles(Object.entries(texts).map(([path, text]) => [path, encodeText(text)]));
  const { diagnostics } = await prepare({ project: { main: 'main.csd', files } }, target);
  return diagnostics.filter(({ message }) => message.includes('password'));
}

test.each(['bundle', 'html', 'csound', 'link'])('a %s that holds a password says where', async (target) => {
  const code = `gidb dbconnect ${LOGIN}, "s3cret"`;
  const message = 'This holds a database password, which anyone who receives it can read';
  expect(await warnings(code, target)).toEqual([{ severity: 'warning', line: lineOf(csd(code), 's3cret'), message }]);
});

test('a password is found through variables, macros, comments and included files', async () => {
  for (const code of [
    `gSkey init "s3cret"\ngidb = dbconnect(${LOGIN},\n gSkey)`,
    `#define KEY #s3cret#\ngidb dbconnect ${LOGIN}, "$KEY"`,
    `; gidb dbconnect ${LOGIN}, "s3cret"`,
  ]) {
    expect(await warnings(code), code).toMatchObject([{ message: expect.stringContaining('holds a database') }]);
  }
  expect(await warnings('#include "login.inc"')).toMatchObject([{ file: 'login.inc', line: 2 }]);
  expect(await warnings(`gidb dbconnect ${LOGIN}, chnget:S("key")`)).toMatchObject([
    { message: expect.stringContaining('may hold') },
  ]);
  const harmless = `gidb dbconnect ${LOGIN}, ""\ngi2 dbconnect "sqlite", sprintf("%s/%s", "a", "b")\n; dbconnect first, then ask, then play`;
  expect(await warnings(harmless)).toEqual([]);
});
