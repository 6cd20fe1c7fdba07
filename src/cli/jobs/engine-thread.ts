/** Starts the threads in which Csound runs. It imports little, so that the first can start before the rest has loaded. */

import { Worker } from 'node:worker_threads';
import { built } from '../installed.ts';

let early: Worker | undefined;

function start(): Worker {
  return new Worker(built('cli', 'savoy.js'), { argv: ['engine-worker'] });
}

/** The thread starts while this one reads the command line. */
export function startEngineEarly(): void {
  early = start();
}

export function takeEngineThread(): Worker {
  const worker = early ?? start();
  early = undefined;
  return worker;
}
