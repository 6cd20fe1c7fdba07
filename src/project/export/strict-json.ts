import { parseJson } from '../../format/json/json-text.ts';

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
