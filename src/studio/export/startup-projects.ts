/** Projects that come with the page's address: in a link, or as the bundle that `savoy serve` was given. */

import { messageOf } from '../../format/diagnostic.ts';
import { readBundle } from '../../format/files/bundle.ts';
import type { Project } from '../../format/files/files.ts';
import { stem } from '../../format/files/paths.ts';
import { readLink } from '../../project/export/link.ts';
import type { LocalServer } from '../../project/storage/local-server.ts';
import type { NamedProject, Studio } from '../api.ts';

/** A zip ends with a checksum of each of its files, so its end is enough to know it by. */
const KEY_BYTES = 2 ** 16;

function named(project: Project, source: Uint8Array): NamedProject {
  const hash = source.subarray(-KEY_BYTES).reduce((sum, byte) => Math.imul(sum ^ byte, 16777619), source.length);
  return { ...project, name: stem(project.main), key: `bundle:${source.length}:${hash >>> 0}` };
}

/** Calls back once the project has been edited, and so has become the user's own, or another has been opened. */
function whenSettled(studio: Studio, { files }: NamedProject, settled: () => void): void {
  const finish = (): void => {
    for (const unsubscribe of subscriptions) unsubscribe();
    settled();
  };
  const subscriptions = [
    files.changes.subscribe(finish),
    studio.on('project', (project) => project.files !== files && finish()),
  ];
}

export function linkedProject(studio: Studio): NamedProject | undefined {
  const fragment = location.hash;
  const forget = (): void => {
    if (location.hash === fragment) history.replaceState(history.state, '', location.pathname + location.search);
  };
  try {
    const project = named(readLink(fragment), new TextEncoder().encode(fragment));
    // Until then a reload opens the link again; afterwards it would hide the user's changes.
    whenSettled(studio, project, forget);
    return project;
  } catch (error) {
    forget();
    studio.toast(messageOf(error), { severity: 'error' });
    return undefined;
  }
}

export async function openLink(studio: Studio): Promise<void> {
  const project = linkedProject(studio);
  if (project) await studio.open(project, { keep: false });
}

export async function servedBundle(studio: Studio, server: LocalServer): Promise<NamedProject | undefined> {
  const mark = `savoy-bundle-${server.token}`;
  try {
    if (sessionStorage.getItem(mark)) return undefined;
    const bytes = new Uint8Array(await (await server.call('bundle')).arrayBuffer());
    const project = named(readBundle(bytes), bytes);
    whenSettled(studio, project, () => sessionStorage.setItem(mark, 'opened'));
    return project;
  } catch (error) {
    studio.toast(messageOf(error), { severity: 'error' });
    return undefined;
  }
}
