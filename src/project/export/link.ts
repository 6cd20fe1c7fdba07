/** A link holds a whole project in its fragment, which browsers never send to a server: `#project=1.<bundle>`. */

import { writeBundle } from '../../format/files/bundle-writer.ts';
import { readBundle, safeName } from '../../format/files/bundle.ts';
import type { Project } from '../../format/files/files.ts';
import { fromBase64, toBase64 } from './base64.ts';
import { contentsOf, unlessRefused, type ExportPlan, type ExportSource } from './plan.ts';
import { prepare } from './steps.ts';

const LINK_VERSION = 1;
/** Every current browser opens an address of this length. */
export const MAX_LINK_LENGTH = 64_000;
/** Deflate cannot shrink anything more than this, so a larger project is refused without being compressed. */
const BEST_RATIO = 1032;

const count = (number: number): string => number.toLocaleString('en');

export interface LinkPlan extends ExportPlan {
  /** Undefined when the project is too large for a link. */
  url: string | undefined;
}

/** `studio` is the address of the studio that is to open it. */
export async function planLink(source: ExportSource, studio: string): Promise<LinkPlan> {
  const parcel = await prepare(source, 'link');
  const { unused, diagnostics } = parcel;
  const contents = contentsOf(parcel);
  const size = contents.reduce((sum, { size }) => sum + size, 0);
  const zip = size > MAX_LINK_LENGTH * BEST_RATIO ? undefined : writeBundle(parcel);
  const start = `${studio.replace(/#.*/, '')}#project=${LINK_VERSION}.`;
  const length = start.length + Math.ceil(((zip?.length ?? size) * 4) / 3);
  const url = zip && length <= MAX_LINK_LENGTH ? start + toBase64(zip, { url: true }) : undefined;
  if (url === undefined) {
    const message = `The link would be ${count(length)} characters long, and the limit is ${count(MAX_LINK_LENGTH)}. Export a bundle instead.`;
    diagnostics.push({ severity: 'error', line: 0, message });
  }
  const build = unlessRefused(diagnostics, () => new TextEncoder().encode(`${url}\n`));
  return { fileName: `${safeName(parcel.main)}.txt`, contents, unused, diagnostics, url, build };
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
