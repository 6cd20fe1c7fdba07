// npm run corpus -- FOLDER [--expect LIST] [--min N]: checks every .csd under a folder, with a thread for each core.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { lacksOnlyData } from './verdict.js';

const SAVOY = join(import.meta.dirname, '../../dist/cli/savoy.js');

function usage() {
  console.error(`Usage: npm run corpus -- FOLDER [--expect LIST] [--min N]
LIST has a line "path: words of its error" for each file that is known to fail.
With --min, it is enough that N files pass.`);
  process.exit(2);
}

const { values, positionals } = parseArgs({
  options: { min: { type: 'string' }, expect: { type: 'string' } },
  allowPositionals: true,
});
if (positionals.length !== 1 || !/^\d*$/.test(values.min ?? '')) usage();
const folder = resolve(process.env.INIT_CWD ?? '', positionals[0]);
const files = (existsSync(folder) ? readdirSync(folder, { recursive: true }) : [])
  .filter((path) => /\.csd$/i.test(path) && !/(^|[/\\])\._/.test(path))
  .sort()
  .map((path) => join(folder, path));
if (files.length === 0) {
  console.error(`There is no .csd under ${folder}`);
  process.exit(1);
}

const list =
  values.expect === undefined ? '' : readFileSync(resolve(process.env.INIT_CWD ?? '', values.expect), 'utf8');
const known = [...list.matchAll(/^([^#\n].*?\.csd): (.+)$/gim)].map(([, path, reason]) => ({ path, reason }));

const check = spawn(process.execPath, [SAVOY, 'check', '--json', ...files], { stdio: ['ignore', 'pipe', 'ignore'] });
const exited = once(check, 'close');
let passed = 0;
let expected = 0;
for await (const line of createInterface(check.stdout)) {
  const { file, ok, diagnostics } = JSON.parse(line);
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const excused = !ok && lacksOnlyData(errors);
  const listed = known.find(({ path }) => file.replaceAll(sep, '/').endsWith(`/${path}`));
  const isExpected = !ok && listed !== undefined && errors[0].message.includes(listed.reason);
  if (isExpected) expected++;
  else if (!listed && (ok || excused)) passed++;
  const mark = isExpected ? 'known  ' : excused && !listed ? 'no data' : 'FAIL   ';
  if (!ok) console.log(`${mark} ${relative(folder, file)}:${errors[0].line}: ${errors[0].message}`);
  else if (listed) console.log(`FAIL    ${relative(folder, file)} passes, so take it off the list of known failures`);
}
await exited;

const failed = files.length - passed - expected;
if (expected > 0) console.log(`Known failures: ${expected}`);
if (values.min !== undefined) console.log(`At least ${values.min} must pass.`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = (values.min === undefined ? failed > 0 : passed < Number(values.min)) ? 1 : 0;
