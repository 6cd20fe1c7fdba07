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

interface Body {
  declarations: number[];
  code: number[];
}

/** A module that imports functions by number, all of one type, and exports `count` likewise, from the `first` on. */
function compile(type: Signature, imported: number, first: number, count: number, body: Body): WebAssembly.Module {
  // A run has hundreds of these, and this code runs once, so it is written to be quick without being optimised.
  const [imports, exports] = [leb(imported), leb(count)];
  const name = (bytes: number[], index: number): void => {
    const digits = String(index);
    bytes.push(digits.length);
    for (let i = 0; i < digits.length; i++) bytes.push(digits.charCodeAt(i));
  };
  const [length, letter] = text('e');
  for (let i = 0; i < imported; i++) {
    imports.push(length!, letter!);
    name(imports, i);
    imports.push(Kind.function, 0);
  }
  for (let i = 0; i < count; i++) {
    name(exports, i);
    exports.push(Kind.function, ...leb(first + i));
  }
  const bytes = HEADER.concat(
    section(Section.type, vector([functionType(type.parameters, type.returns)])),
    [Section.import, ...leb(imports.length)],
    imports,
    body.declarations,
    [Section.export, ...leb(exports.length)],
    exports,
    body.code,
  );
  return new WebAssembly.Module(new Uint8Array(bytes));
}

/** Every run asks for much the same few, and making them again would take a fifth of its start. */
const modules = new Map<string, WebAssembly.Module>();

/** The exports of the module of this kind, type and number of imports, which `make` compiles the first time. */
function link(
  kind: string,
  type: Signature,
  imports: readonly unknown[],
  make: () => WebAssembly.Module,
): WasmFunction[] {
  const key = `${kind} ${type.parameters} ${type.returns} ${imports.length}`;
  if (!modules.has(key)) modules.set(key, make());
  const e = { ...imports } as unknown as WebAssembly.ModuleImports;
  return Object.values(new WebAssembly.Instance(modules.get(key)!, { e }).exports) as WasmFunction[];
}

/** Gives JavaScript functions places in the table, which C takes as function pointers. One call for many is quickest. */
export function addCallbacks(
  table: WebAssembly.Table,
  signature: Signature,
  callbacks: readonly ((...args: number[]) => number | void)[],
): number[] {
  const { length } = callbacks;
  const first = table.grow(length);
  const make = (): WebAssembly.Module => compile(signature, length, 0, length, { declarations: [], code: [] });
  return link('callbacks', signature, callbacks, make).map((callback, i) => {
    table.set(first + i, callback);
    return first + i;
  });
}

/** Wrappers for `count` imported functions, each of which calls the last import first on every 64th call among them. */
function compileCounters(signature: Signature, count: number): WebAssembly.Module {
  const pass = Array.from({ length: signature.parameters }, (_, i) => [Op.get, i]).flat();
  const bodies = Array.from({ length: count }, (_, i) => {
    const increment = [Op.getGlobal, 0, I32.constant, 1, I32.add, Op.setGlobal, 0];
    const isDue = [Op.getGlobal, 0, I32.constant, 63, I32.and, I32.isZero];
    const callCheck = [Op.if, Type.none, ...pass, Op.call, ...leb(count), Op.drop, Op.end];
    return [0, ...increment, ...isDue, ...callCheck, ...pass, Op.call, ...leb(i), Op.end];
  });
  const counter = [Type.i32, 1, I32.constant, 0, Op.end];
  return compile(signature, count + 1, count + 1, count, {
    declarations: [
      ...section(Section.function, vector(bodies.map(() => [0]))),
      ...section(Section.global, vector([counter])),
    ],
    code: codeSection(bodies),
  });
}

/** Makes the functions at these places call `check` first on every 64th call among them. The other calls stay in wasm. */
export function countCalls(
  table: WebAssembly.Table,
  signature: Signature,
  places: readonly number[],
  check: WasmFunction,
): void {
  const imports = [...places.map((place): unknown => table.get(place)), check];
  const wrappers = link('counters', signature, imports, () => compileCounters(signature, places.length));
  places.forEach((place, i) => table.set(place, wrappers[i]));
}
