/** Shows the instrument that an exported page carries. */

import type { ChannelWrite } from '../../../engine/protocol.ts';
import { readBundle } from '../../../format/bundle.ts';
import { messageOf } from '../../../format/diagnostic.ts';
import '../../../player/index.ts';

/** Supplied by the loader. */
declare function savoyFile(name: string): string;

async function show(): Promise<void> {
  const zip = await (await fetch(savoyFile('project.zip'))).arrayBuffer();
  URL.revokeObjectURL(savoyFile('project.zip'));
  const values = (await (await fetch(savoyFile('values.json'))).json()) as ChannelWrite[];
  const player = document.querySelector('savoy-player')!;
  player.load(readBundle(new Uint8Array(zip)));
  const { store } = player.session!;
  for (const [channel, value] of values) if (store.value(channel) !== value) store.write(channel, value);
  player.hidden = false;
}

const status = document.querySelector('#status')!;
show().then(
  () => status.remove(),
  (error: unknown) => (status.textContent = `The instrument could not be loaded: ${messageOf(error)}`),
);
