/** Finds a function's loops, what one turn of each costs, and which are sure to end. */

import { I32, Op } from '../../format/wasm-encoding.ts';
import type { Instruction } from './wasm-reader.ts';

/** For a callee that has no loop, and so counts nothing itself. */
const STEPS_IN_CALL = 50;
/** A turn that ends by comparing floats must wait for the one before, so a short one is far slower than its length says. */
const FLOAT_TESTS = { first: 0x5b, last: 0x66, steps: 40 };
/** What lies in a turn's inner blocks may be skipped, and in a long `switch` nearly all of it is. */
const BRANCHES = { share: 1 / 2, maxSteps: 200 };

/** A local that moves by `stride` in each turn, until it meets `end`. */
export interface Counter {
  local: number;
  stride: number;
  /** A constant, or a local that the loop leaves alone. Without one, it is 0. */
  end?: Instruction;
  /** It is compared with `<` or `>`, so it may start beyond its end. */
  isOrdered: boolean;
}

export interface Loop {
  /** In one turn, without the loops inside it. */
  steps: number;
  calls: boolean;
  /** Present when the number of turns is known as the loop begins. */
  counter?: Counter;
}

const isCall = ({ code }: Instruction): boolean => code === Op.call || code === Op.callIndirect;
const opens = ({ code }: Instruction): boolean => [Op.block, Op.loop, Op.if, Op.try].includes(code);
const closes = ({ code }: Instruction): boolean => code === Op.end || code === Op.delegate;

/** How many blocks lie around each instruction. */
export function depthsOf(code: readonly Instruction[]): number[] {
  let depth = 0;
  return code.map((each) => (opens(each) ? depth++ : closes(each) ? --depth : depth));
}

/** Reads `(i += stride) != end` and its kin, from a turn's instructions up to the branch that repeats it. */
function counterOf(turn: readonly Instruction[]): Counter | undefined {
  const test = turn.at(-1)?.code;
  const endFirst = test !== Op.tee && turn.at(-2)?.code === Op.tee;
  const at = test === Op.tee ? -1 : endFirst ? -2 : -3;
  const [get, stride, add, tee] = [3, 2, 1, 0].map((back) => turn.at(at - back));
  if (get?.code !== Op.get || stride?.code !== I32.constant || add?.code !== I32.add) return undefined;
  if (tee?.code !== Op.tee || tee.operand !== get.operand) return undefined;

  const writes = (local: number): number =>
    turn.filter(({ code, operand }) => (code === Op.set || code === Op.tee) && operand === local).length;
  const end = test === Op.tee ? undefined : turn.at(endFirst ? -6 : -2);
  const isFixed = end?.code === I32.constant || (end?.code === Op.get && writes(end.operand) === 0);
  if (writes(get.operand) !== 1 || (test !== Op.tee && !isFixed)) return undefined;

  const size = Math.abs(stride.operand);
  const towards = stride.operand > 0 !== endFirst ? I32.less : I32.greater;
  const isOrdered = test === towards && size === 1;
  const isExact = (test === Op.tee || test === I32.differs) && Number.isInteger(Math.log2(size)) && size < 2 ** 16;
  return isOrdered || isExact ? { local: get.operand, stride: stride.operand, end, isOrdered } : undefined;
}

/** By the place of the instruction that opens each. */
export function findLoops(code: readonly Instruction[], depths: readonly number[]): Map<number, Loop> {
  const loops = new Map<number, Loop>();
  code.forEach((opening, start) => {
    if (opening.code !== Op.loop) return;
    const inside = depths[start]! + 1;
    const loop: Loop = { steps: 0, calls: false };
    /** The instructions that repeat the loop, and the first that may leave it. */
    const repeats: number[] = [];
    let leaves = Infinity;
    let inner = Infinity;
    let inBranches = 0;
    for (let at = start + 1; depths[at]! >= inside; at++) {
      const [each, depth] = [code[at]!, depths[at]!];
      if (depth <= inner) inner = each.code === Op.loop ? depth : Infinity;
      const steps = isCall(each) ? STEPS_IN_CALL : 1;
      if (depth === inside) loop.steps += steps;
      else if (depth <= inner) inBranches += steps;
      loop.calls ||= isCall(each);
      if (each.labels?.includes(depth - inside)) repeats.push(at);
      if (each.code === Op.return || each.labels?.some((label) => label > depth - inside))
        leaves = Math.min(leaves, at);
    }
    const last = repeats[0]!;
    const hasOneWayRound = repeats.length === 1 && code[last]!.code === Op.branchIf && depths[last] === inside;
    if (hasOneWayRound && leaves > last && !loop.calls) loop.counter = counterOf(code.slice(start + 1, last));
    const test = code[last - 1]?.code ?? 0;
    if (test >= FLOAT_TESTS.first && test <= FLOAT_TESTS.last) loop.steps += FLOAT_TESTS.steps;
    loop.steps += 1 + Math.floor(Math.min(BRANCHES.share * inBranches, BRANCHES.maxSteps));
    // A kernel's loop may state its own cost, as a constant that it drops.
    if (code[start + 1]?.code === I32.constant && code[start + 2]?.code === Op.drop)
      loop.steps = code[start + 1]!.operand;
    loops.set(start, loop);
  });
  return loops;
}
