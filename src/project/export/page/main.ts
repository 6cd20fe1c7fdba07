/** Shows the instrument that an exported page carries. */

import { ENGINE_URLS } from '../../../audio/threads/thread-link.ts';
import { messageOf } from '../../../format/diagnostic.ts';
import { readBundle } from '../../../format/files/bundle.ts';
import '../../../player/index.ts';
import worker from './plain-worker.ts?worker&url';
import worklet from './plain-worklet.ts?worker&url';

/** Supplied by the loader. */
declare function savoyFile(name: string): string;

// The page carries either the whole engine or the plain one, and what it lacks has an empty address.
if (worker !== 'data:,') Object.assign(ENGINE_URLS, { worker, worklet });

async function show(): Promise<void> {
  const zip = await (await fetch(savoyFile('project.zip'))).arrayBuffer();
  URL.revokeObjectURL(savoyFile('project.zip'));
  const player = document.querySelector('savoy-player')!;
  player.load(readBundle(new Uint8Array(zip)));
  player.hidden = false;
}

const status = document.querySelector('#status')!;
show().then(
  () => status.remove(),
  (error: unknown) => (status.textContent = `The instrument could not be loaded: ${messageOf(error)}`),
);
