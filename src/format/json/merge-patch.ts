/** JSON merge patches, as RFC 7386 has them: objects merge, null removes a member, and anything else replaces. */

import { equal, isObject, own, type Json, type JsonObject } from './json.ts';

/** The patch that turns one object into another. It is empty when they are equal. */
export function mergePatch(before: JsonObject, after: JsonObject): JsonObject {
  const removed = Object.keys(before).flatMap((key) => (Object.hasOwn(after, key) ? [] : [[key, null] as const]));
  const changed = Object.entries(after).flatMap(([key, now]) => {
    const was = own(before, key);
    if (was === now || equal(was, now)) return [];
    return [[key, isObject(was) && isObject(now) ? mergePatch(was, now) : now] as const];
  });
  return Object.fromEntries<Json>([...removed, ...changed]);
}

/** Leaves `target` as it is. */
export function applyPatch(target: Json | undefined, patch: JsonObject): JsonObject {
  const members = new Map(Object.entries(isObject(target) ? target : {}));
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) members.delete(key);
    else members.set(key, isObject(value) ? applyPatch(members.get(key), value) : value);
  }
  return Object.fromEntries(members);
}
