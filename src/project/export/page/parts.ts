/** Which of the player's built files an instrument needs, for the exports that carry the player. */

import { usesDatabases } from '../../../engine/opcodes/database/mention.ts';
import type { StartResult } from '../../../engine/protocol.ts';
import { CSOUND_VERSIONS, pinnedCsound, type CsoundVersion } from '../../../format/csd/csound-version.ts';
import type { FileTree } from '../../../format/files/files.ts';
import { basename } from '../../../format/files/paths.ts';
import { decodeText } from '../../../format/files/text.ts';
import { readInstrument } from '../../../format/instrument.ts';
import type { Instrument } from '../../../format/model.ts';
import { BUILT_IN_FONTS } from '../../../format/theme/fonts.ts';
import { NOTICES_FILE, playerNotices } from '../notices.ts';
import type { Parcel } from '../parcel.ts';
import type { Content, ExportSource, Target } from '../plan.ts';
import { codeIn } from '../references.ts';
import { savoyFamily } from '../savoy-only.ts';
import { pinParcel, prepare } from '../steps.ts';
import type { SiteReader } from './runtime.ts';

/** Finds the Csound that an instrument runs on, and says what compiling it there came to. */
export type CsoundFinder = (spec: {
  instrument: Instrument;
  files: FileTree;
}) => Promise<Partial<StartResult> & { csound: CsoundVersion }>;

/** An instrument that is ready to go with a player. */
export interface PlayerParcel {
  /** It is pinned to the one Csound that goes with it. */
  parcel: Parcel;
  instrument: Instrument;
  trial: Partial<StartResult>;
  /** Whether a built file goes with it, by its name. */
  isWanted: (name: string) => boolean;
  notices: (readSite: SiteReader) => Promise<string>;
}

/** A group of the player's files, known by how their built names start. Files in no group are always included. */
interface Part {
  title: string;
  files: RegExp;
  /** The packages whose notices go with it. */
  packages?: string[];
  isNeeded(instrument: Instrument, parcel: Parcel, target: Target): boolean;
}

function hasScripts({ customInterface, customWidgets }: Instrument): boolean {
  return customInterface !== undefined || Object.keys(customWidgets).length > 0;
}

/** Errs towards yes: a name in a string or a macro counts, and so does compiling a file while playing. */
function usesAnalysisOpcodes(instrument: Instrument, { files }: Parcel): boolean {
  const words = codeIn(instrument, files).flatMap(({ statements }) =>
    statements.flat().flatMap(({ text }) => text.match(/\w+/g) ?? []),
  );
  return words.some((word) => savoyFamily(word) === 'analysis' || /^(compileorc|compilecsd|includestr)$/.test(word));
}

function usesAnalysisOverlays(instrument: Instrument, parcel: Parcel): boolean {
  const tables = instrument.widgets.map(({ props }) => props).filter(({ type }) => type === 'genTable');
  const isDeclared = tables.some(
    ({ overlays, snap, multipleRegions }) =>
      (Array.isArray(overlays) && overlays.length > 0) || snap !== 'none' || multipleRegions === true,
  );
  const mayBeSet = codeIn(instrument, parcel.files).some(({ text }) => /"(overlays|snap)\b/.test(text));
  return isDeclared || mayBeSet || (tables.length > 0 && hasScripts(instrument));
}

/** The theme or a style may name it for widgets that the orchestra has yet to make, and so may the orchestra itself. */
function namesFont(instrument: Instrument, { files }: Parcel, name: string): boolean {
  const { widgets } = instrument;
  const { theme, styles } = widgets[0]?.styling ?? {};
  const declared = JSON.stringify([theme, styles, widgets.map(({ props }) => props)]);
  const texts = [declared, ...codeIn(instrument, files).map(({ text }) => text)];
  return texts.some((text) => new RegExp(`["',] ?${name}\\\\?["',]`, 'i').test(text));
}

const PARTS: readonly Part[] = [
  ...CSOUND_VERSIONS.map((version): Part => ({
    title: `Csound ${version}`,
    files: new RegExp(`^csound${version}-`),
    isNeeded: ({ text }) => pinnedCsound(text) === version,
  })),
  {
    title: 'SQLite',
    files: /^(sql-wasm|database-work)/,
    packages: ['sql.js'],
    isNeeded: ({ text }, { main, files }) => usesDatabases(text, main, files),
  },
  ...Object.entries(BUILT_IN_FONTS).map(([name, stem]): Part => ({
    title: `The ${name} typeface`,
    files: new RegExp(`^${stem}-.*\\.woff2$`),
    packages: [`@fontsource-variable/${stem}`],
    isNeeded: (instrument, parcel) => namesFont(instrument, parcel, name),
  })),
  { title: 'Sound analysis', files: /^analyser-/, isNeeded: usesAnalysisOverlays },
  {
    title: 'The engine, with its analysis opcodes',
    files: /^engine-script-/,
    isNeeded: (instrument, parcel, target) => target === 'wam' || usesAnalysisOpcodes(instrument, parcel),
  },
  {
    title: 'The player',
    files: /^plain-engine-/,
    isNeeded: (instrument, parcel) => !usesAnalysisOpcodes(instrument, parcel),
  },
  {
    title: 'The engine, with its analysis opcodes',
    files: /^wam-worklet-/,
    packages: ['@webaudiomodules/sdk'],
    isNeeded: (_instrument, _parcel, target) => target === 'wam',
  },
  { title: "The sandbox for the instrument's scripts", files: /^sandbox-/, isNeeded: hasScripts },
  { title: 'Rendering and loading by address', files: /^(render-worker|fetch-project)-/, isNeeded: () => false },
];

/** The player's files in groups, as a plan lists them. */
export function runtimeContents(files: readonly Content[]): Content[] {
  const sizes = new Map<string, number>();
  for (const { name, size } of files) {
    const title = PARTS.find((part) => part.files.test(basename(name)))?.title ?? 'The player';
    sizes.set(title, (sizes.get(title) ?? 0) + size);
  }
  return [...sizes].map(([name, size]) => ({ name, size }));
}

export async function playerFor(source: ExportSource, target: Target, findCsound: CsoundFinder): Promise<PlayerParcel> {
  const parcel = await prepare(source, target);
  const trial = await findCsound({ instrument: readInstrument(parcel), files: parcel.files });
  pinParcel(parcel, trial.csound);
  const instrument = readInstrument(parcel);
  const left = PARTS.filter((part) => !part.isNeeded(instrument, parcel, target));
  const remote = instrument.widgets.filter(({ props }) => props.type !== 'infoButton').map(({ props }) => props.file);
  for (const address of new Set([...remote, instrument.customInterface])) {
    if (typeof address !== 'string' || !/^https?:\/\//i.test(address)) continue;
    const message = `"${address}" is not in the ${target === 'wam' ? 'plug-in' : 'page'}, so it needs the network`;
    parcel.diagnostics.push({ severity: 'warning', line: 0, message });
  }
  const without = left.flatMap(({ packages = [] }) => packages);
  return {
    parcel,
    instrument,
    trial,
    isWanted: (name) => !left.some((part) => part.files.test(name)),
    notices: async (readSite) => playerNotices(decodeText(await readSite(NOTICES_FILE)), without),
  };
}
