/** Each Csound without its kernels and with them, with the functions that they replace exported. */

import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { Csound } from '../../../engine/csound/csound.ts';
import { extractCsound } from '../extract.ts';
import { kernelsFile } from '../files.ts';
import { linkKernels } from '../link-kernels.ts';
import { RECIPES } from '../recipes.ts';
import { functionIndexes, readSections } from '../wasm-reader.ts';
import { append, writeModule } from '../wasm-writer.ts';
import { Kind, leb, Section, text } from '../../../format/wasm-encoding.ts';

async function build(version) {
  const kernels = readFileSync(await kernelsFile(version));
  const sections = readSections(extractCsound(RECIPES[version]));
  const indexes = functionIndexes(sections);
  const replaced = WebAssembly.Module.exports(new WebAssembly.Module(kernels))
    .map(({ name }) => name)
    .filter((name) => indexes.has(name));
  const exports = replaced.map((name) => [...text(`own ${name}`), Kind.function, ...leb(indexes.get(name))]);
  append(sections, Section.export, exports);
  const bytes = writeModule(sections);
  const linked = linkKernels(bytes, kernels, RECIPES[version]);
  const [plain, tuned] = await Promise.all([bytes, linked].map((each) => WebAssembly.compile(each)));
  const instances = [plain, tuned].map((module) => new Csound(module));
  return { plain, tuned, instances };
}

const built = {};
export const buildsOf = (version) => (built[version] ??= build(version));

export const SPECIAL = [0, -0, 5e-324, -5e-324, 2.2e-308, 1e-160, 1, -1, 1e160, 1.7e308, Infinity, -Infinity, NaN];

/** Doubles of every size, ordinary ones, whole numbers, and the special ones. */
export const anyNumber = fc.oneof(
  fc.double(),
  fc.noBias(fc.integer()).map((n) => n / 2 ** 28),
  fc.noBias(fc.integer()).map((n) => n / 3e4),
  fc.integer({ min: -20, max: 20 }),
  fc.constantFrom(...SPECIAL),
);
