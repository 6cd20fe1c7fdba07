/** JSON values and paths into them. Only own keys are touched, so `__proto__` in a user's path is harmless. */

export type Json = null | boolean | number | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Looks a key up in a record whose keys come from users. */
export function own<T>(record: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

const INDEX = /^\d+$/;

function child(parent: Json | undefined, key: string): Json | undefined {
  if (Array.isArray(parent)) return INDEX.test(key) ? parent[Number(key)] : undefined;
  return isObject(parent) ? own(parent, key) : undefined;
}

/** The value at a path; digits index arrays. */
export function getPath(root: Json | undefined, path: readonly string[]): Json | undefined {
  let value = root;
  for (const key of path) value = child(value, key);
  return value;
}

function fits(parent: Json | undefined, key: string): parent is JsonObject | Json[] {
  return Array.isArray(parent) ? INDEX.test(key) && Number(key) <= parent.length : isObject(parent);
}

/** Writes a value at a path, creating the levels that are missing. */
export function setPath(root: JsonObject | Json[], path: readonly string[], value: Json): void {
  const [key, ...rest] = path;
  if (key === undefined || key === '__proto__' || !fits(root, key)) return;
  let next = value;
  if (rest[0] !== undefined) {
    const existing = child(root, key);
    const level = fits(existing, rest[0]) || Array.isArray(existing) ? existing : {};
    setPath(level, rest, value);
    next = level;
  }
  if (Array.isArray(root)) root[Number(key)] = next;
  else root[key] = next;
}

/** A deep copy. An AudioWorklet has no `structuredClone`. */
export function clone<T extends Json>(value: T): T {
  if (Array.isArray(value)) return value.map(clone) as T;
  if (!isObject(value)) return value;
  const copy: JsonObject = {};
  mergeInto(copy, value);
  return copy as T;
}

/** Merges a patch into a target in place: objects merge key by key, anything else is replaced by a copy. */
export function mergeInto(target: JsonObject | Json[], patch: JsonObject): void {
  for (const [key, value] of Object.entries(patch)) {
    const existing = child(target, key);
    if (isObject(value) && typeof existing === 'object' && existing !== null) mergeInto(existing, value);
    else setPath(target, [key], clone(value));
  }
}

export function equal(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b) return true;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, i) => equal(item, b[i]));
  if (!isObject(a) || !isObject(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => equal(a[key], own(b, key)));
}
