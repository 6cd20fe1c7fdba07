/** JSON text and dotted paths as instruments pass them. */

import { lineFinder } from '../../../format/diagnostic.ts';
import { MAX_JSON_DEPTH, parseJson } from '../../../format/json/json-text.ts';
import { isObject, type Json, type JsonObject } from '../../../format/json/json.ts';

/** Throws a message that names the fault and quotes the text at it. */
export function readJson(text: string): Json {
  const parsed = parseJson(text);
  if (!parsed.fault) return parsed.value;
  const { offset, message } = parsed.fault;
  const line = text.trim().includes('\n') ? ` on its line ${lineFinder(text)(offset)}` : '';
  const excerpt = text.slice(offset, offset + 24).split('\n')[0]!;
  throw new Error(`bad JSON${line}${excerpt.trim() === '' ? '' : ` at \`${excerpt}\``}: ${message}`);
}

/** The members of an object, written with or without its braces. */
export function readMembers(text: string): JsonObject {
  const members = readJson(/^\s*\{/.test(text) ? text : `{${text}\n}`);
  return isObject(members) ? members : {};
}

/** Throws, naming `what`, unless the text is a JSON object. */
export function parseObject(text: string, what: string): JsonObject {
  const parsed = parseJson(text);
  if (parsed.fault) throw new Error(`${what} is not valid JSON: ${parsed.fault.message}`);
  if (!isObject(parsed.value)) throw new Error(`${what} must be a JSON object`);
  return parsed.value;
}

/** The keys of a dotted path; none for the empty path, which is the whole value. */
export function splitPath(path: string): string[] {
  const keys = path === '' ? [] : path.split('.', MAX_JSON_DEPTH + 1);
  if (keys.length > MAX_JSON_DEPTH) throw new Error(`a path can be ${MAX_JSON_DEPTH} levels deep`);
  return keys;
}

export function typeName(value: Json | undefined): string {
  if (value === undefined) return 'missing';
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : typeof value;
}

/** Text as it is, and anything else as JSON. */
export function asText(value: Json | undefined): string {
  if (value === undefined || value === null) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}
