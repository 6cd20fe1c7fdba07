/** Small generated modules through which Csound's function table reaches JavaScript. */

import {
  codeSection,
  functionType,
  HEADER,
  I32,
  Kind,
  leb,
  Op,
  Section,
  section,
  text,
  Type,
  vector,
} from '../../format/wasm-encoding.ts';
import type { WasmFunction } from './exports.ts';

/** A C function whose parameters, and result if it has one, are all 32-bit. */
export interface Signature {
  parameters: number;
  returns: boolean;
}

/** `(csound, block) => status` */
export const OPCODE_SIGNATURE: Signature = { parameters: 2, returns: true };

/** Instantiates a module that imports `imports` by number, all of one type, and exports `count` functions likewise. */
function link(type: Signature, imports: readonly unknown[], first: number, count: number, body: Body): WasmFunction[] {
  const numbers = Array.from({ length: count }, (_, i) => i);
  const bytes = [
    ...HEADER,
    ...section(Section.type, vector([functionType(type.parameters, type.returns)])),
    ...section(Section.import, vector(imports.map((_, i) => [...text('e'), ...text(String(i)), Kind.function, 0]))),
    ...body.declarations,
    ...section(Section.export, vector(numbers.map((i) => [...text(String(i)), Kind.function, ...leb(first + i)]))),
    ...body.code,
  ];
  const e = { ...imports } as unknown as WebAssembly.ModuleImports;
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(bytes)), { e });
  return numbers.map((i) => exports[i] as WasmFunction);
}

interface Body {
  declarations: number[];
  code: number[];
}

/** Gives JavaScript functions places in the table, which C takes as function pointers. One call for many is quickest. */
export function addCallbacks(
  table: WebAssembly.Table,
  signature: Signature,
  callbacks: readonly ((...args: number[]) => number | void)[],
): number[] {
  const first = table.grow(callbacks.length);
  return link(signature, callbacks, 0, callbacks.length, { declarations: [], code: [] }).map((callback, i) => {
    table.set(first + i, callback);
    return first + i;
  });
}

/** Makes the functions at these places call `check` first on every 64th call among them. The other calls stay in wasm. */
export function countCalls(
  table: WebAssembly.Table,
  signature: Signature,
  places: readonly number[],
  check: WasmFunction,
): void {
  const pass = Array.from({ length: signature.parameters }, (_, i) => [Op.get, i]).flat();
  const bodies = places.map((_, i) => {
    const increment = [Op.getGlobal, 0, I32.constant, 1, I32.add, Op.setGlobal, 0];
    const isDue = [Op.getGlobal, 0, I32.constant, 63, I32.and, I32.isZero];
    const callCheck = [Op.if, Type.none, ...pass, Op.call, ...leb(places.length), Op.drop, Op.end];
    return [0, ...increment, ...isDue, ...callCheck, ...pass, Op.call, ...leb(i), Op.end];
  });
  const counter = [Type.i32, 1, I32.constant, 0, Op.end];
  const imports = [...places.map((place): unknown => table.get(place)), check];
  const wrappers = link(signature, imports, imports.length, places.length, {
    declarations: [
      ...section(Section.function, vector(places.map(() => [0]))),
      ...section(Section.global, vector([counter])),
    ],
    code: codeSection(bodies),
  });
  places.forEach((place, i) => table.set(place, wrappers[i]));
}
