// npm run corpus -- FOLDER [--min N]: checks every .csd under a folder, with a thread for each core.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { lacksOnlyData } from './verdict.js';

const SAVOY = join(import.meta.dirname, '../../dist/cli/savoy.js');

function usage() {
  console.error('Usage: npm run corpus -- FOLDER [--min N]\nWith --min, it is enough that N files pass.');
  process.exit(2);
}

const { values, positionals } = parseArgs({ options: { min: { type: 'string' } }, allowPositionals: true });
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

const check = spawn(process.execPath, [SAVOY, 'check', '--json', ...files], { stdio: ['ignore', 'pipe', 'ignore'] });
const exited = once(check, 'close');
let passed = 0;
for await (const line of createInterface(check.stdout)) {
  const { file, ok, diagnostics } = JSON.parse(line);
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const excused = !ok && lacksOnlyData(errors);
  if (ok || excused) passed++;
  if (!ok)
    console.log(`${excused ? 'no data' : 'FAIL   '} ${relative(folder, file)}:${errors[0].line}: ${errors[0].message}`);
}
await exited;

const least = values.min === undefined ? files.length : Number(values.min);
const others = files.length - passed;
if (passed < least && values.min !== undefined) console.log(`At least ${least} must pass.`);
console.log(passed < least ? `${passed} passed, ${others} failed` : `${passed} passed, 0 failed, ${others} skipped`);
process.exitCode = passed < least ? 1 : 0;
