#!/usr/bin/env node
import { run } from './run.ts';

const streams = [process.stdout, process.stderr];
// A reader such as `head` may leave early, which is no fault of ours.
for (const stream of streams) stream.on('error', () => undefined);

const code = await run(process.argv.slice(2));
// Exiting outright means that no stray thread or socket can keep the command alive.
await Promise.all(streams.map((stream) => new Promise((flushed) => stream.write('', flushed))));
process.exit(code);
