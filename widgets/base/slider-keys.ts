import type { Range } from '../../src/format/model.ts';
import { nudge, stepBy } from '../../src/params/range.ts';

const ARROW_TRAVEL = 0.01;
const PAGE_TRAVEL = 0.1;
const DIRECTIONS: Record<string, number | undefined> = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1 };

/** The value after an arrow key or a notch of the wheel: a hundredth of the travel on or, when `fine`, one step. */
export function notched(value: number, direction: number, range: Range, fine: boolean): number {
  return fine ? stepBy(value, direction, range) : nudge(value, direction * ARROW_TRAVEL, range);
}

/** The value that a key asks a slider for, or undefined when it is not a slider's key. */
export function keyedValue(event: KeyboardEvent, value: number, range: Range, fine: boolean): number | undefined {
  if (event.altKey || event.ctrlKey || event.metaKey) return undefined;
  const direction = DIRECTIONS[event.key];
  if (direction) return notched(value, direction, range, fine);
  switch (event.key) {
    case 'PageUp':
      return nudge(value, PAGE_TRAVEL, range);
    case 'PageDown':
      return nudge(value, -PAGE_TRAVEL, range);
    case 'Home':
      return range.min;
    case 'End':
      return range.max;
    case 'Delete':
    case 'Backspace':
      return range.defaultValue;
    default:
      return undefined;
  }
}

/** The number in what was typed, which may have a decimal comma and the slider's own prefix or unit. */
export function typedNumber(typed: string, prefix = '', postfix = ''): number | undefined {
  let text = typed.trim();
  const [before, after] = [prefix.trim(), postfix.trim()];
  if (before !== '' && text.startsWith(before)) text = text.slice(before.length);
  if (after !== '' && text.toLowerCase().endsWith(after.toLowerCase())) text = text.slice(0, -after.length);
  text = text.trim().replace(',', '.').replace('−', '-');
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : undefined;
}
