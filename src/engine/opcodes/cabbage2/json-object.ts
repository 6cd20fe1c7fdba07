import { parseJson } from '../../../format/json/json-text.ts';
import { isObject, type JsonObject } from '../../../format/json/json.ts';

/** Throws, naming `what`, unless the text is a JSON object. */
export function parseObject(text: string, what: string): JsonObject {
  const parsed = parseJson(text);
  if (parsed.fault) throw new Error(`${what} is not valid JSON: ${parsed.fault.message}`);
  if (!isObject(parsed.value)) throw new Error(`${what} must be a JSON object`);
  return parsed.value;
}
