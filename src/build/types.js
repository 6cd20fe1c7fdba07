// Writes the package's type declarations. The package depends on nothing, so they may import nothing from outside it.

import { execSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, normalize, relative, sep } from 'node:path';

const FOLDER = 'dist/types';
const LIT = join(FOLDER, 'lit.d.ts');
const IMPORT = /(?<=(?:^(?:import|export)\b[^;'"]*?\bfrom |^import |\bimport\()['"])[^'"]+/gm;

rmSync(FOLDER, { recursive: true, force: true });
execSync('tsc --project src/build/tsconfig.types.json', { stdio: ['ignore', 2, 2] });
copyFileSync('src/build/published-lit.d.ts', LIT);

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const used = new Set(Object.values(exports).flatMap(({ types }) => (types ? normalize(types) : [])));
for (const file of used) {
  let text = readFileSync(file, 'utf8');
  // Under src, a bare import only defines an inner element, whose types are no part of the package.
  if (file.startsWith(join(FOLDER, 'src'))) text = text.replace(/^import '.*\n/gm, '');
  text = text.replace(IMPORT, (name) => {
    const isLit = /^lit(-html)?($|\/)/.test(name);
    if (!isLit && !name.startsWith('.')) throw new Error(`${file} needs "${name}", which the package does not install`);
    const target = isLit ? LIT : join(dirname(file), name.replace(/\.ts$/, '.d.ts'));
    used.add(target);
    return `./${relative(dirname(file), target).replaceAll(sep, '/')}`.replace(/\.d\.ts$/, '.js');
  });
  writeFileSync(file, text);
}
for (const name of readdirSync(FOLDER, { recursive: true, encoding: 'utf8' })) {
  if (name.endsWith('.d.ts') && !used.has(join(FOLDER, name))) rmSync(join(FOLDER, name));
}
