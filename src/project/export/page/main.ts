/** Shows the instrument of an exported page, which carries its files, or of a site, which has them beside it. */

import { ENGINE_URLS } from '../../../audio/threads/thread-link.ts';
import { messageOf } from '../../../format/diagnostic.ts';
import { readBundle } from '../../../format/files/bundle.ts';
import type { Project } from '../../../format/files/files.ts';
import '../../../player/player.ts';
import type { SavoyPlayer } from '../../../player/player.ts';
import { fitToWindow } from './fit.ts';
import plain from './plain-engine.ts?worker&url';
import { SITE_ELEMENT, SITE_WORKER, type SiteFiles } from './site-files.ts';
import { addTools } from './tools.ts';
import { Visit } from './visit.ts';

/** Supplied by a single page's loader. */
declare function savoyFile(name: string): string;
declare const savoyWorklet: string;

const site = JSON.parse(document.getElementById(SITE_ELEMENT)?.textContent ?? 'null') as SiteFiles | null;
// There is either the whole engine or the plain one. In a single page, what is lacking has an empty address.
if (site ? site.isPlain : plain !== 'data:,') Object.assign(ENGINE_URLS, { worker: plain, worklet: plain });
if (!site) ENGINE_URLS.worklet = savoyWorklet;

async function fetchBytes(address: string): Promise<Uint8Array> {
  const response = await fetch(address).catch(() => undefined);
  if (!response?.ok) throw new Error(`${address} is ${response ? 'missing from the site' : 'out of reach'}`);
  return new Uint8Array(await response.arrayBuffer());
}

async function fetchProject(): Promise<Project> {
  const address = site?.project ?? savoyFile('project.zip');
  const apart = site?.apart ?? [];
  const [zip, ...others] = await Promise.all([fetchBytes(address), ...apart.map(([, each]) => fetchBytes(each))]);
  URL.revokeObjectURL(address);
  const project = readBundle(zip);
  for (const [index, [path, , modified]] of apart.entries()) project.files.write(path, others[index]!, { modified });
  return project;
}

/** Private windows and insecure addresses have no service workers, and the site works without one. */
async function keepOffline(player: SavoyPlayer): Promise<void> {
  await player.session?.engines.settled();
  await navigator.serviceWorker.register(SITE_WORKER);
}

const status = document.querySelector('#status')!;

async function show(): Promise<void> {
  const player = document.querySelector('savoy-player')!;
  const visit = new Visit(player, await fetchProject());
  // The loader's own report is for a page that never got this far.
  status.id = 'notice';
  visit.changes.subscribe(() => {
    const { problem = '' } = visit;
    if (status.textContent !== problem) status.textContent = problem;
  });
  player.addEventListener('savoy-load', () => (player.hidden = false));
  fitToWindow(player);
  addTools(player, visit);
  await visit.open();
  if (site) keepOffline(player).catch(() => undefined);
}

show().catch((error: unknown) => (status.textContent = `The instrument could not be loaded: ${messageOf(error)}`));
