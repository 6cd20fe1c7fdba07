/** A number's layout as text: flags, a width and decimals, all optional, such as `+08.2`. */

import { field, type Leaf } from './fields.ts';

export const VALUE_FORMAT = /^([+ 0]*)([1-9]\d?)?(?:\.(1?\d)?)?$/;

export function valueFormat(): Leaf<string> {
  const doc = 'Flags, width and decimals, such as `+06.2`. Empty shows the decimals of the step.';
  return field.extension({ ...field.text('', doc), pattern: { test: VALUE_FORMAT, example: '"+06.2" or ".0"' } });
}

/** `usual` is the number of decimals when the format gives none. Decimals, never whole digits, give way to the width. */
export function applyFormat(format: string, value: number, usual: number): string {
  const [, flags = '', written, digits] = VALUE_FORMAT.exec(format) ?? [];
  const width = Number(written ?? 0);
  const positive = flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
  for (let decimals = Number(digits ?? usual); ; decimals--) {
    const size = Math.abs(value).toFixed(decimals);
    const sign = value < 0 && Number(size) !== 0 ? '-' : positive;
    if (width > 0 && decimals > 0 && sign.length + size.length > width) continue;
    return flags.includes('0') ? sign + size.padStart(width - sign.length, '0') : (sign + size).padStart(width);
  }
}
