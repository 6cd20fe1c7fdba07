/** The kernels for Csound 7. `copy` and `fill` take the place of the instructions that it has for those. */

import * as original from './original';

export * from './both';
export { copy, fill } from './bytes';
export { spout_interleave } from './output';

/** Many opcodes look up the type `a` by its name in every k-cycle. A pool is a list, and a type begins with its name. */
export function csoundGetTypeWithVarTypeName(pool: i32, name: i32): i32 {
  if (name !== 0 && load<u8>(name) !== 0 && load<u8>(name, 1) === 0) {
    for (let item = load<i32>(pool); item !== 0; item = load<i32>(item, 4))
      if (load<u16>(load<i32>(load<i32>(item))) === load<u16>(name)) return load<i32>(item);
  }
  return original.csoundGetTypeWithVarTypeName(pool, name);
}
