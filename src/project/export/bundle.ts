import { convertToCabbage3 } from '../../format/cabbage2/convert.ts';
import { hasErrors } from '../../format/diagnostic.ts';
import { bundleOf } from '../../format/files/bundle-writer.ts';
import { safeName } from '../../format/files/bundle.ts';
import { readInstrument } from '../../format/instrument.ts';
import { parseJson } from '../../format/json/json-text.ts';
import { ZIP_NOTICES } from './notices.ts';
import { rewrite } from './parcel.ts';
import { contentsOf, unlessRefused, type ExportPlan, type ExportSource } from './plan.ts';
import { codeIn } from './references.ts';
import { findSavoyOnly } from './savoy-only.ts';
import { prepare } from './steps.ts';

const CONVERTED = 'The Cabbage 2 widgets are converted to Cabbage 3 JSON in the bundle';

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const STRING_OR_COMMENT = new RegExp(
  String.raw`${STRING}|(\n[ \t]*|(?<![ \t])[ \t]*)(?://[^\n]*|/\*[^]*?\*/)(?=([ \t]*\n)?)`,
  'g',
);
const STRING_OR_LAST_COMMA = new RegExp(String.raw`${STRING}|,(?=\s*[\]}])`, 'g');

/** JSON without its comments and trailing commas, and otherwise as it was written. Invalid JSON is left alone. */
export function strictJson(text: string): string {
  if (parseJson(text).fault) return text;
  return text
    .replace(STRING_OR_COMMENT, (found, lead?: string, lineEnd?: string) =>
      lead === undefined ? found : lineEnd ? '' : lead,
    )
    .replace(STRING_OR_LAST_COMMA, (found) => (found === ',' ? '' : found));
}

/** A zip for desktop Cabbage and for Savoy. Files that need no change are in it byte for byte. */
export async function planBundle(source: ExportSource): Promise<ExportPlan> {
  const parcel = await prepare(source, 'bundle');
  const { unused, diagnostics } = parcel;
  const instrument = readInstrument(parcel);
  const savoyOnly = findSavoyOnly(instrument, parcel, codeIn(instrument, parcel.files));
  const { dialect, source: span } = instrument;
  if (dialect === 'cabbage2' && !hasErrors(instrument.diagnostics)) {
    const { text, notes } = convertToCabbage3(parcel);
    rewrite(parcel, parcel.main, () => text);
    diagnostics.push({ severity: 'warning', line: 0, message: CONVERTED }, ...notes);
  } else if (span && dialect === 'cabbage3') {
    const { file, from, to } = span;
    rewrite(parcel, file, (text) => text.slice(0, from) + strictJson(text.slice(from, to)) + text.slice(to));
  }
  return {
    fileName: `${safeName(parcel.main)}.zip`,
    contents: contentsOf(parcel),
    unused,
    diagnostics,
    savoyOnly,
    ...unlessRefused(diagnostics, () => [bundleOf(parcel, ZIP_NOTICES)]),
  };
}
