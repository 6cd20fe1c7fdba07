/** Strings with parameter fields, such as `{value} {unit}`, as far as they are known while converting. */

import { fillFields } from '../interface/runtime-model.ts';
import { applyFormat } from '../interface/fields.ts';
import type { Param } from './data-model.ts';

/** A parameter's fields as they read at one value. */
export function fieldsAt(param: Param, value: number, format: string): Record<string, string> {
  const { id, range, values, text, name = id, unit = '', comment = '' } = param;
  const shown = (number: number): string => text ?? applyFormat(format, number, 2);
  const word = values?.[value - range.min];
  const limits = { min: shown(range.min), max: shown(range.max), default: shown(range.defaultValue) };
  return {
    name,
    unit,
    comment,
    ...limits,
    value: shown(value),
    text_value: word ?? shown(value),
    as_string: word ?? text ?? '0.000',
  };
}

export function fill(content: string, fields: Record<string, string>): string {
  return fillFields(content, (name) => (Object.hasOwn(fields, name) ? { text: fields[name]!, on: true } : undefined));
}

/** The texts among which the longest that it will show is found. */
export function samplesOf(content: string, param: Param, format: string): string[] {
  const { min, max } = param.range;
  const values = param.values?.map((_, index) => min + index) ?? (param.ranged || max > 1 ? [min, max] : [-100]);
  return values.map((value) => fill(content, fieldsAt(param, value, format)));
}

/** The fields that never change, written out. */
export function withFixedFields(content: string, param: Param, format: string): string {
  const { value: _value, text_value: _text, as_string: _string, ...fixed } = fieldsAt(param, 0, format);
  return fill(content, fixed);
}
