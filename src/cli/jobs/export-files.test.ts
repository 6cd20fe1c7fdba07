import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, watch, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { csd } from '../../engine/testing/index.ts';
import { built } from '../installed.ts';

test.each(['SIGINT', 'SIGTERM'] as const)(
  'an export that %s ends leaves the old file, and no other',
  async (signal) => {
    const cwd = mkdtempSync(join(tmpdir(), 'savoy-export-'));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    mkdirSync(join(cwd, 'out'));
    writeFileSync(join(cwd, 'a.csd'), csd(''));
    // Compressing this takes seconds, and the signal is sent as soon as the draft appears.
    writeFileSync(join(cwd, 'long.txt'), Buffer.alloc(2 ** 26, 'a row of a table\n'));
    writeFileSync(join(cwd, 'out/a.zip'), 'old');
    const watcher = watch(join(cwd, 'out'));
    onTestFinished(() => watcher.close());
    const args = [built('cli', 'savoy.js'), ...'export a.csd --to bundle --all -o out/a.zip'.split(' ')];
    const child = spawn(process.execPath, args, { cwd, stdio: 'ignore' });
    watcher.once('change', () => child.kill(signal));
    expect(await once(child, 'close')).toEqual([null, signal]);
    expect([readdirSync(join(cwd, 'out')), readFileSync(join(cwd, 'out/a.zip'), 'utf8')]).toEqual([['a.zip'], 'old']);
  },
);
