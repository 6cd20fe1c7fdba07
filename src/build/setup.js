// Installs the dependencies unless they already match the lock file. It is JavaScript because it runs before any exist.

import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** @type {(path: string) => { version?: string; devDependencies?: object; packages?: Record<string, { version: string }> }} */
const read = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {});

const { packages = {} } = read('package-lock.json');
const isCurrent = Object.keys(read('package.json').devDependencies ?? {}).every(
  (name) => read(`node_modules/${name}/package.json`).version === packages[`node_modules/${name}`]?.version,
);

if (!isCurrent) {
  // The flags undo those of an enclosing npm command, and standard output is left to that command.
  const flags = '--include=dev --global=false --dry-run=false --json=false --no-audit --no-fund';
  execSync(`npm ci --ignore-scripts ${flags}`, { stdio: ['ignore', 2, 2] });
}
