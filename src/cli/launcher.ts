#!/usr/bin/env node
/**
 * Starts each of the command's threads. Compiling the scripts would take longer than a short render, so it loads them
 * with the bytecode that the build made. Another version of Node ignores that, and compiles them.
 */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

type Body = (module: object, exports: object, load: (name: string) => unknown, file: string, folder: string) => void;

const loaded = new Map<string, { exports: object }>();

function load(name: string): unknown {
  if (!name.startsWith('./')) return process.getBuiltinModule(name) ?? module.require(name);
  if (!loaded.has(name)) {
    const filename = join(__dirname, name);
    const cachedData = readFileSync(`${filename}.bytecode`);
    const body = new Script(readFileSync(filename, 'utf8'), { filename, cachedData }).runInThisContext() as Body;
    const made = { exports: {} };
    loaded.set(name, made);
    body(made, made.exports, load, filename, __dirname);
  }
  return loaded.get(name)!.exports;
}

const { isMainThread } = process.getBuiltinModule('node:worker_threads');
// A thread is given the name of its script as an argument.
load(`./${isMainThread ? 'main' : process.argv[2]}.js`);
