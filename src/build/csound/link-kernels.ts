/**
 * Puts compiled kernels into Csound's module. Each export takes over the body of the function with its name, so every call
 * and pointer reaches it. A kernel's imports from `csound` call functions by name, and those from `original` call the
 * bodies that were taken over. Nothing that Csound already numbers is moved.
 */

import { F64, i32Constant, Kind, leb, Op, Section } from '../../format/wasm-encoding.ts';
import type { Recipe } from './recipes.ts';
import {
  bodiesOf,
  functionIndexes,
  openSection,
  Prefix,
  readSections,
  survey,
  type FunctionType,
  type Part,
} from './wasm-reader.ts';
import { append, rewritten, setBodies, swapped, writeModule } from './wasm-writer.ts';

/** Kernels that take the place of a bulk instruction, by its number. */
const BULK: Partial<Record<number, string>> = { 10: 'copy', 11: 'fill' };
/** What kernels/notes.ts exports and imports besides functions to replace. */
const NOTES = { perform: 'performNote', opcodes: 'Inlined.', table: 'INLINED_BY_POINTER', cost: 'countSteps' };
/** All that Csound 7's `lrint` does. Oscillators call it for every sample, so it is written in at each call. */
const ROUND = [F64.nearest, Prefix.bulk, 2];
/** The import from `original` that means the body which the caller has taken over. */
const OWN_BODY = 'opcode';

const signature = ({ parameters, results }: FunctionType): string => `${parameters.join()}>${results.join()}`;

/** The index of each export of one kind. */
function exportsOf(sections: readonly Part[], wanted: number): Map<string, number> {
  const reader = openSection(sections, Section.export);
  const all = reader.list(() => [reader.text(), reader.byte(), reader.number()] as const);
  return new Map(all.filter(([, kind]) => kind === wanted).map(([name, , index]) => [name, index]));
}

/** Data that says, for each of Csound's function pointers, which of the inlined opcodes it is. */
function inlinedOpcodes(csound: readonly Part[], kernels: readonly Part[]): number[] {
  const globals = openSection(kernels, Section.global);
  const values = globals.list(
    () => [globals.byte(), globals.byte(), globals.instruction().operand, globals.byte()][2]!,
  );
  const exported = exportsOf(kernels, Kind.global);
  const names = functionIndexes(csound);
  const numbers = new Map<number, number>();
  for (const [name, index] of exported) {
    if (!name.startsWith(NOTES.opcodes) || values[index] === 0) continue;
    const own = names.get(name.slice(NOTES.opcodes.length));
    if (own === undefined) throw new Error(`Csound has no function for ${name}`);
    numbers.set(own, values[index]!);
  }
  // Either Csound has one list of pointers, which begins at 1. Before it stand the count of lists, a flag and that 1.
  const list = openSection(csound, Section.element);
  void [list.number(), list.number(), list.instruction(), list.instruction()];
  const bytes = [0, ...list.list(() => numbers.get(list.number()) ?? 0)];
  return [0, ...i32Constant(values[exported.get(NOTES.table)!]!), Op.end, ...leb(bytes.length), ...bytes];
}

/** Adds all of one module's globals, or all its data, to another's. */
function adopt(sections: Part[], from: readonly Part[], id: number): void {
  const reader = openSection(from, id);
  const count = reader.number();
  append(sections, id, [reader.rest], count);
}

export function linkKernels(module: Uint8Array, kernels: Uint8Array, { noteLoop }: Recipe): Uint8Array<ArrayBuffer> {
  const [sections, added] = [readSections(module), readSections(kernels)];
  if (added.some(({ id }) => id === Section.start))
    throw new Error("A kernel's variable has a first value that must be worked out, and nothing would do that");
  const [host, guest] = [survey(sections), survey(added)];
  const names = functionIndexes(sections);
  const old = bodiesOf(sections);
  const firstBody = host.functions - old.length;
  const imports = guest.imports.filter(({ kind }) => kind === Kind.function);
  const exports = exportsOf(added, Kind.function);

  const hostType = (type: number): number =>
    host.types.findIndex((each) => signature(each) === signature(guest.types[type]!));
  const find = (name: string, type: number): number => {
    const index = names.get(name);
    if (index === undefined || host.typeOf[index - firstBody] !== hostType(type))
      throw new Error(`A kernel names ${name}, and Csound has no such function of that type`);
    return index;
  };

  const bodies = [...old];
  const newTypes: number[][] = [];
  /** The functions that are added, by what they stand for. */
  const extras = new Map<string, number>();
  const extra = (key: string, type: number, body: () => Uint8Array): number => {
    if (!extras.has(key)) {
      const place = bodies.push(new Uint8Array()) - 1;
      extras.set(key, firstBody + place);
      newTypes.push(leb(hostType(type)));
      bodies[place] = body();
    }
    return extras.get(key)!;
  };

  const kernelBodies = bodiesOf(added);
  const typeOf = (index: number): number => guest.typeOf[index - imports.length]!;
  const helper = (index: number): number => extra(`kernel ${index}`, typeOf(index), () => moved(index));
  const call = (index: number, caller = OWN_BODY): number[] => {
    const imported = imports[index];
    if (!imported) return [Op.call, ...leb(helper(index))];
    if (imported.name === NOTES.cost) return [Op.drop];
    const name = imported.name === OWN_BODY ? caller : imported.name;
    const own = find(name, imported.type);
    return [
      Op.call,
      ...leb(imported.module === 'original' ? extra(name, imported.type, () => old[own - firstBody]!) : own),
    ];
  };
  const moved = (index: number, name?: string): Uint8Array =>
    rewritten(kernelBodies[index - imports.length]!, ({ code, operand }) => {
      if (code === Op.call) return call(operand, name);
      if (code === Op.callIndirect) return [code, ...leb(hostType(operand)), 0];
      return code === Op.getGlobal || code === Op.setGlobal ? [code, ...leb(host.globals + operand)] : undefined;
    });

  const lrint = names.get('lrint')!;
  const rounding = old[lrint - firstBody]!.join() === [0, Op.get, 0, ...ROUND, Op.end].join() ? lrint : undefined;
  old.forEach((body, place) => {
    bodies[place] = old[place] = rewritten(body, ({ code, operand }) => {
      if (code === Op.call && operand === rounding) return ROUND;
      const kernel = code === Prefix.bulk ? exports.get(BULK[operand] ?? '') : undefined;
      return kernel === undefined ? undefined : call(kernel);
    });
  });
  for (const [name, index] of exports) {
    if (name !== NOTES.perform && !Object.values(BULK).includes(name))
      bodies[find(name, typeOf(index)) - firstBody] = moved(index, name);
  }
  const place = names.get(noteLoop.function)! - firstBody;
  const detour = [Op.get, 0, Op.get, noteLoop.note, ...call(exports.get(NOTES.perform)!), Op.set, noteLoop.block];
  const start = [...noteLoop.after, Op.get, noteLoop.note, Op.set, noteLoop.block];
  const detoured = swapped(bodies[place]!, [[start, [...noteLoop.after, ...detour]]]);
  if (!detoured) throw new Error(`Csound's ${noteLoop.function} no longer holds its loop over a note's opcodes`);
  bodies[place] = detoured;

  setBodies(sections, bodies);
  append(sections, Section.function, newTypes);
  adopt(sections, added, Section.global);
  adopt(sections, added, Section.data);
  append(sections, Section.data, [inlinedOpcodes(sections, added)]);
  return writeModule(sections);
}
