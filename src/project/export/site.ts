/** A folder for static hosting, which installs and works offline. The names in its `assets/` hold a hash of their contents. */

import { writeBundle } from '../../format/files/bundle-writer.ts';
import { safeName } from '../../format/files/bundle.ts';
import { MemoryFiles, type FileTree, type Project } from '../../format/files/files.ts';
import { basename, dirname, join } from '../../format/files/paths.ts';
import { decodeText, encodeText } from '../../format/files/text.ts';
import { hashOf } from '../history/history.ts';
import { asFolder } from './folder.ts';
import { drawIcon, squareSide } from './page/icons.ts';
import { PAGE_COLOUR, pageStart, siteEnd, siteHead, titleOf } from './page/markup.ts';
import { playerFor, runtimeContents, type CsoundFinder } from './page/parts.ts';
import { collectFolder, PAGE_ENTRY, type SiteReader } from './page/runtime.ts';
import { SITE_WORKER, type SiteFiles } from './page/site-files.ts';
import type { Parcel } from './parcel.ts';
import { contentsOf, type ExportPlan, type ExportSource, type FolderFile } from './plan.ts';

const MANIFEST = 'manifest.webmanifest';
const OWN_ICON = 'icon.png';
const ICON_SIDES = [192, 512] as const;
/** A file of this size is worth a request of its own, so that an update which leaves it alone does not fetch it again. */
const APART_BYTES = 2 ** 16;
const HASH_LENGTH = 16;

/** `name` has a `*` where the hash goes. */
async function hashed(name: string, bytes: Uint8Array): Promise<FolderFile> {
  return { name: name.replace('*', (await hashOf(bytes)).slice(0, HASH_LENGTH)), bytes };
}

/** The project's files get names that no host will refuse to serve, or take for a program. */
async function projectFiles(parcel: Parcel): Promise<Omit<SiteFiles, 'isPlain'> & { files: FolderFile[] }> {
  const small = new MemoryFiles();
  const large = new Map<string, FolderFile>();
  const apart: SiteFiles['apart'] = [];
  for (const [path, bytes] of parcel.files.toMap()) {
    const { modified } = parcel.files.stat(path)!;
    if (bytes.length < APART_BYTES || path === parcel.main) small.write(path, bytes, { modified });
    else {
      const file = await hashed('assets/file-*.bin', bytes);
      large.set(file.name, file);
      apart.push([path, file.name, modified]);
    }
  }
  const zip = await hashed('assets/project-*.zip', writeBundle({ ...parcel, files: small }));
  return { project: zip.name, apart, files: [...large.values(), zip] };
}

/** The author's own icon, if there is one beside the `.csd`. */
function ownIcon({ main, files }: Project<FileTree>, parcel: Parcel): Uint8Array | undefined {
  const path = join(dirname(main), OWN_ICON);
  const bytes = files.read(path);
  if (!bytes || (squareSide(bytes) ?? 0) >= ICON_SIDES[0]) {
    parcel.unused = parcel.unused.filter((other) => other !== path);
    return bytes;
  }
  const message = `"${path}" is not used as the icon, which must be a square PNG of at least ${ICON_SIDES[0]} pixels`;
  parcel.diagnostics.push({ severity: 'warning', line: 0, message });
  return undefined;
}

function manifestOf(name: string, icons: readonly FolderFile[], purpose: string): string {
  const listed = icons.map(({ name: src, bytes }) => {
    const side = squareSide(bytes);
    return { src, sizes: `${side}x${side}`, type: 'image/png', purpose };
  });
  const colours = { background_color: PAGE_COLOUR, theme_color: PAGE_COLOUR };
  const app = { name, short_name: name, start_url: './', scope: './', display: 'standalone', categories: ['music'] };
  return `${JSON.stringify({ ...app, ...colours, icons: listed }, null, 2)}\n`;
}

export async function planSite(
  source: ExportSource,
  readSite: SiteReader,
  findCsound: CsoundFinder,
): Promise<ExportPlan> {
  const { parcel, instrument, isWanted, notices } = await playerFor(source, 'site', findCsound);
  const { diagnostics } = parcel;
  const [entry, ...runtime] = await collectFolder(readSite, PAGE_ENTRY, isWanted);
  const own = ownIcon(source.project, parcel);

  const make = async (): Promise<FolderFile[]> => {
    const title = titleOf(instrument);
    const script = await hashed('page-*.js', entry!.bytes);
    const pictures = own ? [own] : ICON_SIDES.map((side) => drawIcon(safeName(parcel.main), side));
    const icons = await Promise.all(pictures.map((bytes) => hashed('assets/icon-*.png', bytes)));
    const { files: project, ...places } = await projectFiles(parcel);
    const isPlain = runtime.some(({ name }) => basename(name).startsWith('plain-engine-'));
    const head = siteHead(MANIFEST, icons[0]!.name, script.name);
    const page = pageStart(instrument, await notices(readSite), head) + siteEnd({ ...places, isPlain }, script.name);
    const files = [
      ...[...runtime, script, ...icons, ...project].map(({ name, bytes }) => ({ name, bytes })),
      { name: MANIFEST, bytes: encodeText(manifestOf(title, icons, own ? 'any' : 'any maskable')) },
      { name: 'index.html', bytes: encodeText(page) },
    ];
    // The page names the files that change, so any change gives the worker a new text, which is how browsers notice.
    const names = files.map(({ name }) => name);
    const site = { version: await hashOf(encodeText(page + names.join())), files: names, isWhole: true };
    const worker = `const SITE = ${JSON.stringify(site)};\n{${decodeText(await readSite('site-worker.js'))}\n}`;
    return [...files, { name: SITE_WORKER, bytes: encodeText(worker) }];
  };
  const sizes = [entry!, ...runtime].map(({ name, bytes }) => ({ name, size: bytes.length }));
  return {
    contents: [...contentsOf(parcel), ...runtimeContents(sizes)],
    unused: parcel.unused,
    diagnostics,
    remarks: ['It plays from a web server, and needs https to install and to work offline.'],
    ...asFolder(`${safeName(parcel.main)}-site`, diagnostics, make),
  };
}
