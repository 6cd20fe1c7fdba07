import { findSections } from '../format/csd/sections.ts';
import { isZip, readBundle } from '../format/files/bundle.ts';
import { MemoryFiles, type Project } from '../format/files/files.ts';
import { decodeText } from '../format/files/text.ts';

/** Fetches a bundle, or a `.csd` that needs no other file. Throws an error whose message is meant for the user. */
export async function fetchProject(address: string, signal: AbortSignal): Promise<Project> {
  const response = await fetch(address, { signal });
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const bytes = new Uint8Array(await response.arrayBuffer());
  const name = /[^/]*\.(zip|csd)$/i.exec(new URL(response.url || 'data:,').pathname)?.[0] ?? '';
  if (isZip(bytes)) return readBundle(bytes, name);
  if (!findSections(decodeText(bytes)).orchestra) throw new Error('it is neither a bundle nor a .csd');
  const main = /\.csd$/i.test(name) ? name : 'instrument.csd';
  return { main, files: new MemoryFiles([[main, bytes]]) };
}
