/** Numbers as people type them and as spreadsheets show them. */

export type DecimalMark = '.' | ',';

export const DECIMAL_MARKS = ['.', ','] as const;
export const SHOWN_NEGATIVE = /^\((.+)\)$|^(.+)-$/;

/** Zeros in front mark a code rather than a number. Digits are grouped in threes, or as in India. */
function pattern(decimal: string, group: string): RegExp {
  const indian = group === ',' ? '|[1-9]\\d?(?:,\\d\\d)+,\\d{3}' : '';
  const grouped = `[1-9]\\d{0,2}(?:[${group}'’ \u00a0\u2009\u202f]\\d{3})+${indian}`;
  const fraction = decimal === '.' ? '\\.\\d*' : ',\\d+';
  return new RegExp(`^[+−-]?(?:(?:0|[1-9]\\d*|${grouped})(?:${fraction})?|[${decimal}]\\d+)(?:e[+-]?\\d+)?$`, 'i');
}
const NUMBERS = { '.': pattern('.', ','), ',': pattern(',', '.') };

export function readNumber(text: string, decimal: DecimalMark): number | bigint | undefined {
  const narrow = text.replace(/[＋-９]/g, (wide) => wide.normalize('NFKC')).replace(SHOWN_NEGATIVE, '-$1$2');
  if (!NUMBERS[decimal].test(narrow)) return undefined;
  const plain = narrow
    .replace('−', '-')
    .replace(decimal === '.' ? /[^\d.e+-]/gi : /[^\d,e+-]/gi, '')
    .replace(',', '.');
  const value = Number(plain);
  if (Number.isSafeInteger(value) || /[.e]/i.test(plain)) return Number.isFinite(value) ? value : undefined;
  return BigInt.asIntN(64, BigInt(plain)) === BigInt(plain) ? BigInt(plain) : undefined;
}

export function isNumber(text: string): boolean {
  return DECIMAL_MARKS.some((mark) => readNumber(text, mark) !== undefined);
}

/** For where a number is asked for, so that `007` is no code. */
export function withoutLeadingZeros(text: string): string {
  return text.replace(/^([+−-]?)0+(?=\d)/, '$1');
}
