/**
 * Performs a note's opcodes for one k-cycle. Most of an orchestra is operators, tests and jumps, which take less time than
 * the call that reaches them, so those are done here and only the others are called.
 */

import { Inputs, operate, Operation } from './arithmetic';
import { argument, number, wholeCycle } from './block';
import { strcmp } from './bytes';
import { countSteps } from './csound';

/** By the names of Csound's functions. */
export enum Inlined {
  none,
  assign,
  minit,
  addkk,
  subkk,
  mulkk,
  divkk,
  eq,
  ne,
  lt,
  le,
  gt,
  ge,
  and,
  or,
  kngoto,
  isChanged,
  chnget_opcode_perf_k,
  addaa,
  addak,
  addka,
  subaa,
  subak,
  subka,
  mulaa,
  mulak,
  mulka,
  gaassign,
}

/** A byte for each of Csound's function pointers, which the linker sets for those above. */
export const INLINED_BY_POINTER = i32(memory.data(POINTERS));

/** In the `CSOUND` structure: the name of the opcode that is running, for messages. */
const RUNNING = CSOUND === 6 ? 73936 : 26184;
/** In a label's block: the block after which a jump to it goes on. */
const BEFORE_LABEL = BLOCK_arguments + 4;
/** In their own blocks. */
const FIRST_VALUE = 24;
const WATCHED_COUNT = BLOCK_arguments + 8000;
const WATCHED_CYCLES = WATCHED_COUNT + 4;
const WATCHED = WATCHED_COUNT + 8;
const CHANNEL = BLOCK_arguments + 8;
const CHANNEL_NAME = BLOCK_arguments + 20;

/** A block that no other follows. */
const LAST = i32(memory.data(8, 8));

function give(block: i32, value: f64): bool {
  store<f64>(argument(block, 0), value);
  return true;
}

function decide(block: i32, isTrue: bool): bool {
  store<i32>(argument(block, 0), i32(isTrue));
  return true;
}

function holds(block: i32, n: i32): bool {
  return load<i32>(argument(block, n)) !== 0;
}

/** `changed` of one value, when that has not. */
function isSteady(block: i32): bool {
  const cycles = load<i32>(block, WATCHED_CYCLES);
  if (cycles === 0 || load<i32>(block, WATCHED_COUNT) !== 1 || number(block, 1) !== load<f64>(block, WATCHED))
    return false;
  store<i32>(block, cycles + 1, WATCHED_CYCLES);
  return give(block, 0);
}

/** `chnget`, while its channel's name stays the same. */
function readChannel(block: i32): bool {
  const name = load<i32>(argument(block, 1));
  return (
    load<u8>(name) !== 0 &&
    strcmp(name, block + CHANNEL_NAME) === 0 &&
    give(block, load<f64>(load<i32>(block, CHANNEL)))
  );
}

function assignOne(block: i32): bool {
  const text = load<i32>(block, BLOCK_text);
  const isOne = load<i32>(text, TEXT_inputCount) === 1 && load<i32>(text, TEXT_outputCount) === 1;
  return isOne && give(block, number(block, FIRST_VALUE));
}

/** False when the block's own function must be called. */
function performInlined(opcode: Inlined, block: i32, note: i32): bool {
  switch (opcode) {
    case Inlined.assign:
      return give(block, number(block, 1));
    case Inlined.minit:
      return assignOne(block);
    case Inlined.addkk:
      return give(block, number(block, 1) + number(block, 2));
    case Inlined.subkk:
      return give(block, number(block, 1) - number(block, 2));
    case Inlined.mulkk:
      return give(block, number(block, 1) * number(block, 2));
    case Inlined.divkk:
      return number(block, 2) !== 0 && give(block, number(block, 1) / number(block, 2));
    case Inlined.eq:
      return decide(block, number(block, 1) === number(block, 2));
    case Inlined.ne:
      return decide(block, number(block, 1) !== number(block, 2));
    case Inlined.lt:
      return decide(block, number(block, 1) < number(block, 2));
    case Inlined.le:
      return decide(block, number(block, 1) <= number(block, 2));
    case Inlined.gt:
      return decide(block, number(block, 1) > number(block, 2));
    case Inlined.ge:
      return decide(block, number(block, 1) >= number(block, 2));
    case Inlined.and:
      return decide(block, holds(block, 1) && holds(block, 2));
    case Inlined.or:
      return decide(block, holds(block, 1) || holds(block, 2));
    case Inlined.isChanged:
      return isSteady(block);
    case Inlined.chnget_opcode_perf_k:
      return readChannel(block);
    case Inlined.addaa:
      return operate(Operation.add, Inputs.aa, block, wholeCycle(note));
    case Inlined.addak:
      return operate(Operation.add, Inputs.ak, block, wholeCycle(note));
    case Inlined.addka:
      return operate(Operation.add, Inputs.ka, block, wholeCycle(note));
    case Inlined.subaa:
      return operate(Operation.subtract, Inputs.aa, block, wholeCycle(note));
    case Inlined.subak:
      return operate(Operation.subtract, Inputs.ak, block, wholeCycle(note));
    case Inlined.subka:
      return operate(Operation.subtract, Inputs.ka, block, wholeCycle(note));
    case Inlined.mulaa:
      return operate(Operation.multiply, Inputs.aa, block, wholeCycle(note));
    case Inlined.mulak:
      return operate(Operation.multiply, Inputs.ak, block, wholeCycle(note));
    case Inlined.mulka:
      return operate(Operation.multiply, Inputs.ka, block, wholeCycle(note));
    case Inlined.gaassign:
      return operate(Operation.assign, Inputs.aa, block, wholeCycle(note));
    default:
      return false;
  }
}

/** Gives a block with none after it, which ends the loop of Csound's that this stands before. */
export function performNote(csound: i32, note: i32): i32 {
  let block = note;
  if (load<u8>(note, NOTE_active) === 0) return LAST;
  while (true) {
    countSteps(40);
    block = load<i32>(block, BLOCK_nextPerform);
    if (block === 0) break;
    const perform = load<i32>(block, BLOCK_perform);
    const opcode: Inlined = u32(perform) < u32(POINTERS) ? load<u8>(perform, INLINED_BY_POINTER) : 0;
    if (opcode === Inlined.kngoto) {
      if (!holds(block, 0)) block = load<i32>(argument(block, 1), BEFORE_LABEL);
      continue;
    }
    if (opcode !== Inlined.none && performInlined(opcode, block, note)) continue;
    store<i32>(note, block, NOTE_performing);
    store<i32>(csound, load<i32>(load<i32>(block, BLOCK_text), TEXT_name), RUNNING);
    if (call_indirect<i32>(load<i32>(block, BLOCK_perform), csound, block) !== 0 || load<u8>(note, NOTE_active) === 0)
      break;
    // An opcode that jumps says here where to go on.
    block = load<i32>(note, NOTE_performing);
    if (block === 0) break;
  }
  return LAST;
}
