/** Small generated modules through which Csound's function table reaches JavaScript. */

import { leb, section, text, vector } from '../../format/wasm-encoding.ts';
import type { WasmFunction } from './exports.ts';

const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const Section = { type: 1, import: 2, function: 3, global: 6, export: 7, code: 10 };
const Op = {
  if: 0x04,
  end: 0x0b,
  call: 0x10,
  drop: 0x1a,
  localGet: 0x20,
  globalGet: 0x23,
  globalSet: 0x24,
  constant: 0x41,
  isZero: 0x45,
  add: 0x6a,
  and: 0x71,
};
const [I32, NO_RESULT] = [0x7f, 0x40];

/** A C function whose parameters, and result if it has one, are all 32-bit. */
export interface Signature {
  parameters: number;
  returns: boolean;
}

/** `(csound, block) => status` */
export const OPCODE_SIGNATURE: Signature = { parameters: 2, returns: true };

function functionType({ parameters, returns }: Signature): number[] {
  return [0x60, ...vector(Array.from({ length: parameters }, () => [I32])), ...vector(returns ? [[I32]] : [])];
}

/** Instantiates a module that imports `imports` by number, all of one type, and exports `count` functions likewise. */
function link(type: Signature, imports: readonly unknown[], first: number, count: number, body: Body): WasmFunction[] {
  const numbers = Array.from({ length: count }, (_, i) => i);
  const bytes = [
    ...HEADER,
    ...section(Section.type, vector([functionType(type)])),
    ...section(Section.import, vector(imports.map((_, i) => [...text('e'), ...text(String(i)), 0, 0]))),
    ...body.declarations,
    ...section(Section.export, vector(numbers.map((i) => [...text(String(i)), 0, ...leb(first + i)]))),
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
  const pass = Array.from({ length: signature.parameters }, (_, i) => [Op.localGet, i]).flat();
  const bodies = places.map((_, i) => {
    const increment = [Op.globalGet, 0, Op.constant, 1, Op.add, Op.globalSet, 0];
    const isDue = [Op.globalGet, 0, Op.constant, 63, Op.and, Op.isZero];
    const callCheck = [Op.if, NO_RESULT, ...pass, Op.call, ...leb(places.length), Op.drop, Op.end];
    const code = [0, ...increment, ...isDue, ...callCheck, ...pass, Op.call, ...leb(i), Op.end];
    return [...leb(code.length), ...code];
  });
  const counter = [I32, 1, Op.constant, 0, Op.end];
  const imports = [...places.map((place): unknown => table.get(place)), check];
  const wrappers = link(signature, imports, imports.length, places.length, {
    declarations: [
      ...section(Section.function, vector(places.map(() => [0]))),
      ...section(Section.global, vector([counter])),
    ],
    code: section(Section.code, vector(bodies)),
  });
  places.forEach((place, i) => table.set(place, wrappers[i]));
}
