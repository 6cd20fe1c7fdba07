/**
 * Takes a Csound's WebAssembly out of its package, whose own loader is slow and hides the C API, and follows its recipe.
 * The debugging sections are dropped.
 */

import { readFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { inflateSync } from 'node:zlib';
import { i32Constant, Kind, leb, Op, Section, text } from '../../format/wasm-encoding.ts';
import type { Recipe } from './recipes.ts';
import { bodiesOf, functionIndexes, readSections, sectionName, survey, type Part } from './wasm-reader.ts';
import { append, join, setBodies, swapped, writeModule } from './wasm-writer.ts';

export function packageFile(recipe: Recipe): string {
  return joinPath(import.meta.dirname, '../../../node_modules', recipe.package, 'dist/csound.js');
}

function unpack(recipe: Recipe): Uint8Array {
  const packed = /"(eN[qr][\w+/=]{1000})/.exec(readFileSync(packageFile(recipe), 'latin1'));
  if (!packed) throw new Error(`${recipe.package} no longer holds its WebAssembly as a zlib string`);
  const base64 = packed.input.slice(packed.index + 1, packed.input.indexOf('"', packed.index + 1));
  return inflateSync(Buffer.from(base64, 'base64'));
}

function rewriteCode(sections: Part[], { fatal, stubs, swaps }: Recipe, indexOf: (name: string) => number): void {
  const bodies = bodiesOf(sections);
  const imported = survey(sections).functions - bodies.length;
  const rewrite = (name: string, change: (body: Uint8Array) => Uint8Array | undefined): void => {
    const changed = change(bodies[indexOf(name) - imported]!);
    if (!changed) throw new Error(`Csound's ${name} no longer holds what its recipe changes`);
    bodies[indexOf(name) - imported] = changed;
  };
  const callHost = [...i32Constant(0), ...i32Constant(0), Op.call, ...leb(indexOf('printDebugCallback'))];
  for (const name of fatal) rewrite(name, (body) => join([body.subarray(0, -1), callHost, [Op.end]]));
  for (const [stub, real] of Object.entries(stubs)) rewrite(stub, () => bodies[indexOf(real) - imported]);
  for (const swap of swaps) {
    for (const name of swap.functions) rewrite(name, (body) => swapped(body, swap.instructions, swap.skip));
  }
  setBodies(sections, bodies);
}

/** The module before it has kernels or a meter. */
export function extractCsound(recipe: Recipe): Uint8Array<ArrayBuffer> {
  const all = readSections(unpack(recipe));
  const sections = all.filter((each) => each.id !== Section.custom || sectionName(each) === 'name');
  const indexes = functionIndexes(sections);
  const indexOf = (name: string): number => {
    if (!indexes.has(name)) throw new Error(`Csound's WebAssembly has no function called ${name}`);
    return indexes.get(name)!;
  };
  rewriteCode(sections, recipe, indexOf);
  const added = Object.entries(recipe.exports).map(([name, own]) => [
    ...text(name),
    Kind.function,
    ...leb(indexOf(own)),
  ]);
  if (recipe.hasStackPointer) added.push([...text('stackPointer'), Kind.global, 0]);
  append(sections, Section.export, added);
  return writeModule(sections);
}
