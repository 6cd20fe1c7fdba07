/**
 * Makes a WebAssembly module count its own work, so that its host can break off any loop in it.
 *
 * A step is about one instruction. Loops add their steps to a local variable, and a function takes these from a global
 * allowance as it returns. The next loop to find that spent calls the host, which may throw.
 *
 * Counting every turn of every loop slows Csound by up to a half, so there are three kinds of loop:
 * - One whose turns are known as it begins is paid for then, and left as it is.
 * - One that calls no function counts each turn, and leaves for good if it passes the host's ceiling. A call that came
 *   back would push its variables out of their registers.
 * - Any other counts each turn, and calls the host whenever that is due.
 */

import { METER } from '../../engine/wasm/exports.ts';
import {
  functionType,
  I32,
  i32Constant as i32,
  I64,
  i64Constant as i64,
  Kind,
  leb,
  Op,
  Section,
  signedLeb,
  text,
  Type,
  vector,
} from '../../format/wasm-encoding.ts';
import { depthsOf, findLoops, type Counter, type Loop } from './loops.ts';
import { bodiesOf, Prefix, Reader, readSections, survey, type FunctionType, type Instruction } from './wasm-reader.ts';
import { append, join, setBodies, writeModule, type Bytes } from './wasm-writer.ts';

/** `memory.copy` and `memory.fill`, for which 2^1 bytes are a step. */
const BULK_MEMORY = [10, 11];
const BYTES_SHIFT = 1;
/** 2^62, which stands until a host sets a ceiling. */
const NO_CEILING = [I64.constant, ...Array<number>(8).fill(0x80), 0xc0, 0];

/** The encoded numbers of the globals and the function that are added to the module. */
type Added = Record<'left' | 'ceiling' | 'running' | 'look' | 'total' | 'spend', number[]>;

const when = (...code: number[]): number[] => [Op.if, Type.none, ...code, Op.end];

/**
 * In `p->perform(csound, p)`, the local that holds `p`: the last argument, from which the function's address is loaded
 * too. That is how Csound calls an opcode, so noting it tells the host which one is running.
 */
function receiverOf(code: readonly Instruction[], at: number, types: readonly FunctionType[]): number | undefined {
  const call = code[at]!;
  if (call.code !== Op.callIndirect || types[call.operand]!.parameters.length !== 2) return undefined;
  const yields = (place: number, local?: number): boolean =>
    [Op.get, Op.tee].includes(code[place]?.code ?? 0) && (local === undefined || code[place]!.operand === local);
  const loadsFrom = (place: number, local: number): boolean =>
    code[place]?.code === I32.load && yields(place - 1, local);
  const address = code[at - 1]!;
  const argument = at - (address.code === Op.get ? 2 : 3);
  if (!yields(argument)) return undefined;
  const receiver = code[argument]!.operand;
  const loadsAddress = ({ code: op, operand }: Instruction, place: number): boolean =>
    (op === Op.set || op === Op.tee) && operand === address.operand && loadsFrom(place - 1, receiver);
  return (address.code === Op.get ? code.some(loadsAddress) : loadsFrom(at - 1, receiver)) ? receiver : undefined;
}

/** Works out about how many turns a counted loop will make. */
function turnsOf({ local, stride, end, isOrdered }: Counter, body: Uint8Array): number[] {
  const ends = [[Op.get, ...leb(local)], end ? [...body.subarray(end.start, end.end)] : i32(0)];
  const highAndLow = (stride > 0 ? ends.reverse() : ends).flat();
  const distance = [...highAndLow, I32.subtract];
  if (isOrdered) return [...distance, ...i32(1), ...highAndLow, I32.greater, Op.select, I64.fromU32];
  // Without the first turn, a counter that starts at its end gives a huge number. So does one that would step over its
  // end, whose low bits the rotation makes high.
  const size = Math.abs(stride);
  return [...distance, ...i32(size), I32.subtract, ...i32(Math.log2(size)), I32.rotateRight, I64.fromU32];
}

function meterFunction(
  body: Uint8Array,
  { parameters }: FunctionType,
  blockType: number[],
  types: readonly FunctionType[],
  added: Added,
): Uint8Array {
  const reader = new Reader(body);
  const groups = reader.list(() => [reader.number(), reader.byte()] as const);
  const code: Instruction[] = [];
  let copied = reader.at;
  while (reader.at < body.length) code.push(reader.instruction());
  const isBulk = (each: Instruction, at: number): boolean =>
    each.code === Prefix.bulk && BULK_MEMORY.includes(each.operand) && code[at - 1]!.code !== I32.constant;
  const depths = depthsOf(code);
  const loops = findLoops(code, depths);
  const counts = loops.size > 0 || code.some(isBulk);

  const locals = groups.reduce((sum, [count]) => sum + count, parameters.length);
  const [steps, size] = [leb(locals), leb(locals + 1)];
  const count = [Op.get, ...steps, I64.add, Op.tee, ...steps];
  const spend = [Op.get, ...steps, Op.call, ...added.spend];
  const leaveAtCeiling = (depth: number): number[] => [
    Op.getGlobal,
    ...added.ceiling,
    I64.greater,
    Op.branchIf,
    ...leb(depth + 1),
  ];
  const spendIfDue = [Op.getGlobal, ...added.left, I64.greater, ...when(...spend, ...i64(0), Op.set, ...steps)];
  // A function that calls opcodes keeps no steps back, so that the count is right between one note and the next.
  const callsOpcodes = code.some((_, at) => receiverOf(code, at, types) !== undefined);
  const settle = callsOpcodes ? [...spendIfDue, ...take(steps, added), ...i64(0), Op.set, ...steps] : spendIfDue;
  const declared = [...groups, [1, Type.i64], [1, Type.i32]] as const;
  const pieces: Bytes[] = [vector(declared.map(([number, type]) => [...leb(number), type]))];
  const insert = (at: number, bytes: Bytes, resume = at): void => {
    pieces.push(body.subarray(copied, at), bytes);
    copied = resume;
  };
  const meterLoop = ({ start, end }: Instruction, { steps: cost, calls, counter }: Loop, depth: number): void => {
    const check = calls ? settle : leaveAtCeiling(counter ? depth : depth + 1);
    if (counter) insert(start, [...turnsOf(counter, body), ...i64(cost), I64.multiply, ...count, ...check]);
    else insert(end, [...i64(cost), ...count, ...check]);
  };

  // Passing the ceiling leads to the end of the outer block, and every other way out to the end of the inner one.
  if (counts) pieces.push([Op.block, Type.none, Op.block, ...blockType]);
  code.forEach((each, at) => {
    const receiver = receiverOf(code, at, types);
    if (receiver !== undefined) insert(each.start, [Op.get, ...leb(receiver), Op.setGlobal, ...added.running]);
    else if (each.code === Op.loop) meterLoop(each, loops.get(at)!, depths[at]!);
    else if (counts && each.code === Op.return) insert(each.start, [Op.branch, ...leb(depths[at]!)], each.end);
    // An exception that is passed to the caller must skip the two blocks by name: WebKit lets it name only a `try`.
    else if (counts && each.code === Op.delegate && each.operand === depths[at])
      insert(each.start, [Op.delegate, ...leb(each.operand + 2)], each.end);
    else if (isBulk(each, at)) {
      const cost = [Op.get, ...size, I64.fromU32, ...i64(BYTES_SHIFT), I64.shiftRight];
      insert(each.start, [Op.tee, ...size, ...cost, ...count, Op.drop]);
    }
  });
  if (pieces.length === 1) return body;
  pieces.push(body.subarray(copied));
  if (counts) {
    pieces.push([...take(steps, added), Op.return, Op.end]);
    pieces.push([...spend, Op.unreachable, Op.end]);
  }
  return join(pieces);
}

/** Takes the steps in a local from the allowance. */
function take(steps: number[], { left }: Added): number[] {
  return [Op.getGlobal, ...left, Op.get, ...steps, I64.subtract, Op.setGlobal, ...left];
}

/** Gives the steps so far, in 32 bits that wrap round. */
function stepsSoFar({ left, total }: Added): number[] {
  const spent = [...i64(2 ** METER.sliceBits), Op.getGlobal, ...left, I64.subtract, I32.fromI64];
  return [Op.getGlobal, ...total, ...spent, I32.add];
}

/** Begins another slice. */
function renew(added: Added): number[] {
  return [
    ...stepsSoFar(added),
    Op.setGlobal,
    ...added.total,
    ...i64(2 ** METER.sliceBits),
    Op.setGlobal,
    ...added.left,
  ];
}

/** `spend(steps)`, for steps that use up the allowance. It starts another, and calls the host if one is listening. */
function spendFunction(added: Added, lookType: number): number[] {
  const { left, running, look } = added;
  const slice = i64(2 ** METER.sliceBits);
  const slices = [...slice, Op.getGlobal, ...left, I64.subtract, ...i64(METER.sliceBits), I64.shiftRight, I32.fromI64];
  const takeRunning = [Op.getGlobal, ...running, ...i32(0), Op.setGlobal, ...running];
  const callHost = when(Op.get, 1, ...takeRunning, Op.getGlobal, ...look, Op.callIndirect, ...leb(lookType), 0);
  return [
    ...vector([[1, Type.i32]]),
    ...[...take([0], added), ...slices, Op.set, 1],
    ...[...renew(added), Op.getGlobal, ...look, ...callHost, Op.end],
  ];
}

/**
 * Works on any module with a function table, whether that and its memory are its own or imported. It adds no import and
 * renumbers nothing, and until a host listens the module behaves as it did.
 */
export function addMeter(module: Uint8Array): Uint8Array<ArrayBuffer> {
  const sections = readSections(module);
  const { types, typeOf, functions, globals, hasTable } = survey(sections);
  if (!hasTable) throw new Error('The module has no function table through which to call its host');
  const [left, ceiling, running, look] = [leb(globals), leb(globals + 1), leb(globals + 2), leb(globals + 3)];
  const added: Added = { left, ceiling, running, look, total: leb(globals + 4), spend: leb(functions) };
  const [spendType, lookType, restartType, stepsType] = [
    types.length,
    types.length + 1,
    types.length + 2,
    types.length + 3,
  ];
  const newTypes = [[0x60, 1, Type.i64, 0], functionType(2, false), functionType(0, false), functionType(0, true)];
  const blockTypes = types.map(({ results }) => {
    if (results.length < 2) return [results[0] ?? Type.none];
    return signedLeb(types.length + newTypes.push([0x60, 0, ...leb(results.length), ...results]) - 1);
  });

  const bodies = bodiesOf(sections).map((body, i) =>
    meterFunction(body, types[typeOf[i]!]!, blockTypes[typeOf[i]!]!, types, added),
  );
  const restart = [0, ...renew(added), ...i32(0), Op.setGlobal, ...running, Op.end];
  // Two bits are dropped, so that JavaScript can hold the number without allocating.
  const steps = [0, ...stepsSoFar(added), ...i32(METER.stepsMask), I32.and, Op.end];
  bodies.push(...[spendFunction(added, lookType), restart, steps].map((body) => Uint8Array.from(body)));
  setBodies(sections, bodies);

  const variable = (type: number, value: number[]): number[] => [type, 1, ...value, Op.end];
  const zero = variable(Type.i32, i32(0));
  append(sections, Section.type, newTypes);
  append(sections, Section.function, [leb(spendType), leb(restartType), leb(stepsType)]);
  append(sections, Section.global, [variable(Type.i64, i64(0)), variable(Type.i64, NO_CEILING), zero, zero, zero]);
  append(sections, Section.export, [
    [...text(METER.look), Kind.global, ...look],
    [...text(METER.ceiling), Kind.global, ...ceiling],
    [...text(METER.restart), Kind.function, ...leb(functions + 1)],
    [...text(METER.steps), Kind.function, ...leb(functions + 2)],
  ]);
  return writeModule(sections);
}
