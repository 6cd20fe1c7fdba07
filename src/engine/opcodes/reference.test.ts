import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { csd, play } from '../testing/index.ts';
import cabbage from './cabbage/index.ts';
import database from './database/index.ts';
import { OPCODE_REFERENCE } from './reference.ts';

const page = readFileSync(new URL('../../../docs/opcodes.md', import.meta.url), 'utf8');

async function registered(families?) {
  const run = await play(csd(''), families && { families });
  return new Set(run.performance.run.opcodes.entries().map(({ name }) => name));
}

test('the reference page and the completion data hold every Cabbage 3 and SQL opcode', async () => {
  const own = await registered([]);
  const added = [...(await registered([cabbage, database]))].filter((name) => !own.has(name) && name !== 'init');
  expect(added).toContain('cabbageGetValue');
  expect(added.filter((name) => !new RegExp(`[\` ]${name}[\` ]`).test(page))).toEqual([]);
  expect(added.filter((name) => !OPCODE_REFERENCE.some((entry) => entry.name === name))).toEqual([]);
});

test('completion offers only opcodes that exist', async () => {
  const all = await registered();
  expect(OPCODE_REFERENCE.filter(({ name }) => !all.has(name))).toEqual([]);
  for (const { name, signatures } of OPCODE_REFERENCE) for (const call of signatures) expect(call).toContain(name);
});
