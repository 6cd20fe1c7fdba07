/** A link holds a whole project in its fragment, which browsers never send to a server: `#project=1.<bundle>`. */

import { bundleOf } from '../../format/files/bundle-writer.ts';
import { readBundle, safeName } from '../../format/files/bundle.ts';
import type { Project } from '../../format/files/files.ts';
import { joinBytes, zipSteps, ZipWriter } from '../../format/files/zip-writer.ts';
import { fromBase64, toBase64 } from './base64.ts';
import { contentsOf, unlessRefused, type ExportPlan, type ExportSource } from './plan.ts';
import { prepare } from './steps.ts';

const LINK_VERSION = 1;
/** Every current browser opens an address of this length. */
export const MAX_LINK_LENGTH = 64_000;
/** A bundle is given up once it is this far past fitting, so that a large project is refused at once. */
const HOPELESS_BYTES = 4 * MAX_LINK_LENGTH;

const count = (number: number): string => number.toLocaleString('en');

export interface LinkPlan extends ExportPlan {
  /** Undefined when the project is too large for a link. */
  url: string | undefined;
}

function smallBundle(project: Project): Uint8Array | undefined {
  const writer = new ZipWriter();
  const pieces: Uint8Array[] = [];
  for (const step of zipSteps(bundleOf(project))) {
    pieces.push(...writer.take(step));
    if (writer.length > HOPELESS_BYTES) return undefined;
  }
  return joinBytes(pieces);
}

/** `studio` is the address of the studio that is to open it. */
export async function planLink(source: ExportSource, studio: string): Promise<LinkPlan> {
  const parcel = await prepare(source, 'link');
  const { unused, diagnostics } = parcel;
  const contents = contentsOf(parcel);
  const size = contents.reduce((sum, { size }) => sum + size, 0);
  const zip = smallBundle(parcel);
  const start = `${studio.replace(/#.*/, '')}#project=${LINK_VERSION}.`;
  const length = start.length + Math.ceil(((zip?.length ?? size) * 4) / 3);
  const url = zip && length <= MAX_LINK_LENGTH ? start + toBase64(zip, { url: true }) : undefined;
  if (url === undefined) {
    const message = `The link would be ${zip ? '' : 'up to '}${count(length)} characters long, and the limit is ${count(MAX_LINK_LENGTH)}. Export a bundle instead.`;
    diagnostics.push({ severity: 'error', line: 0, message });
  }
  const ways = unlessRefused(diagnostics, () => [`${url}\n`]);
  return { fileName: `${safeName(parcel.main)}.txt`, contents, unused, diagnostics, url, ...ways };
}

/** The project in an address's fragment. Throws an error whose message is meant for the user. */
export function readLink(fragment: string): Project {
  if (fragment.length > 2 * MAX_LINK_LENGTH)
    throw new Error(`The link is longer than ${count(MAX_LINK_LENGTH)} characters, the limit`);
  // Mail programs wrap long links, and sentences end in punctuation.
  const [, version, data] = /^#?project=(\d+)\.([\w-]+)/.exec(fragment.replace(/\s|%(20|0[ad])/gi, '')) ?? [];
  if (Number(version) > LINK_VERSION) throw new Error('The link was made by a newer Savoy');
  try {
    return readBundle(fromBase64(data ?? ''));
  } catch (cause) {
    throw new Error('The link is damaged or cut short. Ask for it again, or for a bundle.', { cause });
  }
}
