/** A skin's parameters, strings and curves: those that it declares, and those of the plug-in that it names. */

import { messageOf } from '../diagnostic.ts';
import { isModelValue, MODEL_VALUES } from '../interface/runtime-model.ts';
import type { JsonObject } from '../json/json.ts';
import { parseFormula } from '../links/formula.ts';
import type { Range } from '../model.ts';
import { quoted, type Element } from './element.ts';

export interface Param {
  id: string;
  /** An `output` is Csound's to write, a `formula` a link's, and a `host` value the player's. */
  role: 'input' | 'output' | 'formula' | 'host';
  range: Range;
  /** False when no range was declared: links then leave it unclamped. */
  ranged: boolean;
  /** The starting text of a string; undefined for a number. */
  text?: string;
  name?: string;
  unit?: string;
  comment?: string;
  /** The names of an enumeration's values. */
  values?: string[];
  format: string;
  persistent: boolean;
}

export interface Curve {
  id: string;
  table: number;
  editable: boolean;
  samples: number[];
}

export const DATA_TAGS = ['PARAM', 'FORMULA_PARAM', 'STRING', 'CURVE', 'FORMULA_CURVE'];
const MAX_CURVES = 1000;

const CURVE_POINTS = 128;
const USUAL_FORMAT = ' .2';
const PLUG_IN_OBJECT = /(?<![a-z\d.])dsp\.(?:private_)?(input|output)(?:_(string|curve|surface|property))?\d+/g;

function rangeOf(min: number, max: number, start: number, whole: boolean): Range {
  const fine = Math.min(0.001, Number(`1e${Math.floor(Math.log10(Math.abs(max - min) || 1)) - 4}`));
  return { min, max, defaultValue: start, skew: 1, increment: whole ? 1 : fine };
}

/** A number from 0 to 1. */
export function plainParam(id: string, role: Param['role'] = 'input'): Param {
  return { id, role, range: rangeOf(0, 1, 0, false), ranged: true, format: USUAL_FORMAT, persistent: true };
}

function readParam(element: Element, id: string): Param {
  const values = element.list('enum_values');
  const type =
    element.choice('type', ['real', 'integer', 'boolean', 'enumeration']) ??
    (values.length > 0 ? 'enumeration' : 'real');
  let [min, max] = [element.real('min') ?? 0, element.real('max') ?? 0];
  if (type === 'boolean') [min, max] = [0, 1];
  else if (values.length > 0) max = min + values.length - 1;
  const ranged = min !== max;
  const written = element.text('default')?.trim() ?? '';
  const named = values.includes(written) ? min + values.indexOf(written) : ['false', 'true'].indexOf(written);
  const start = (values.includes(written) || named >= 0 ? named : element.real('default')) ?? 0;
  const inside = ranged ? Math.min(Math.max(min, max), Math.max(Math.min(min, max), start)) : start;
  const whole = type !== 'real';
  return {
    id,
    role: element.tag === 'PARAM' ? 'input' : 'formula',
    range: ranged ? rangeOf(min, max, whole ? Math.round(inside) : inside, whole) : rangeOf(0, 1, start, whole),
    ranged,
    name: element.text('name'),
    unit: element.text('unit'),
    comment: element.text('comment'),
    values: values.length > 0 ? values : type === 'boolean' ? ['false', 'true'] : undefined,
    format: element.valueFormat() ?? (whole ? '.0' : USUAL_FORMAT),
    persistent: element.boolean('persistent') ?? false,
  };
}

function readSamples(element: Element): number[] {
  const formula = element.tag === 'FORMULA_CURVE' ? element.required('formula') : undefined;
  if (formula === undefined) return [];
  const [min, max] = [element.real('min') ?? 0, element.real('max') ?? 1];
  try {
    const { names, evaluate } = parseFormula(formula);
    const other = names.find((name) => name !== 'x');
    if (other) throw new Error(`A table cannot follow ${quoted(other)}, so the curve is left flat`);
    const at = (index: number): number => evaluate(() => min + ((max - min) * index) / (CURVE_POINTS - 1));
    return Array.from({ length: CURVE_POINTS }, (_, index) =>
      Number.isFinite(at(index)) ? Number(at(index).toPrecision(6)) : 0,
    );
  } catch (error) {
    element.note(messageOf(error), 'formula');
    return [];
  }
}

export class DataModel {
  readonly params = new Map<string, Param>();
  readonly curves = new Map<string, Curve>();
  /** Every element that has an id. The first of two with one id keeps it. */
  readonly elements = new Map<string, Element>();

  constructor(all: readonly Element[]) {
    for (const element of all) {
      this.#findPlugInObjects(element);
      const { id, tag } = element;
      if (id === undefined) {
        if (DATA_TAGS.includes(tag)) element.note(`${tag} needs id, so it is left out`);
      } else if (this.elements.has(id)) element.note(`Another element has the id ${quoted(id)}`, 'id');
      else this.#declare(element, id);
    }
  }

  /** The element's id, unless an earlier one took it. */
  idOf(element: Element): string | undefined {
    const { id } = element;
    return id !== undefined && this.elements.get(id) === element ? id : undefined;
  }

  param(id: string): Param | undefined {
    if (!isModelValue(id)) return this.params.get(id);
    const host = { ...plainParam(id, 'host'), ranged: false, format: '.0' };
    if (typeof MODEL_VALUES[id] === 'string') return { ...host, text: 'A preset with a long name' };
    if (id === 'current_preset.modified') return { ...host, values: ['false', 'true'] };
    return { ...host, range: rangeOf(0, id === 'dsp.sample_rate' ? 192_000 : 32, 0, true) };
  }

  #declare(element: Element, id: string): void {
    const { tag } = element;
    this.elements.set(id, element);
    if (tag === 'PARAM' || tag === 'FORMULA_PARAM') this.params.set(id, readParam(element, id));
    else if (tag === 'CURVE' || tag === 'FORMULA_CURVE') this.#addCurve(element, id, false, readSamples(element));
    else if (tag === 'STRING') {
      const [text = '', persistent = false] = [element.text('default'), element.boolean('persistent')];
      this.params.set(id, { ...plainParam(id), text, persistent, name: element.text('name') });
    }
  }

  #addCurve(element: Element, id: string, editable: boolean, samples: number[] = []): void {
    if (this.curves.size === MAX_CURVES)
      throw element.refusal(`The skin has more than ${MAX_CURVES} curves, which is the limit`);
    const flat = Array<number>(CURVE_POINTS).fill(0);
    this.curves.set(id, { id, table: this.curves.size + 1, editable, samples: samples.length > 0 ? samples : flat });
  }

  /** The plug-in's objects exist by being named, even in an element that is left out. */
  #findPlugInObjects(element: Element): void {
    for (const [attribute, value] of element.attributes) {
      for (const [id, side, kind] of value.matchAll(PLUG_IN_OBJECT)) {
        if (this.params.has(id) || this.curves.has(id)) continue;
        const param = plainParam(id, side === 'input' ? 'input' : 'output');
        if (kind === undefined) this.params.set(id, param);
        else if (kind === 'string') this.params.set(id, { ...param, text: '' });
        else if (kind === 'curve') this.#addCurve(element, id, side === 'input');
        else element.note(`${id} is a ${kind}, which has no counterpart`, attribute);
      }
    }
  }
}

/** What a widget needs in order to carry a parameter. */
export function carrying(param: Param, range = param.range): JsonObject {
  const { id, text, name, unit, comment, values, persistent } = param;
  const described = Object.entries({ name, suffix: unit, comment, values }).filter(([, value]) => value);
  const label = described.length > 0 && { label: Object.fromEntries(described) as JsonObject };
  const kind: JsonObject = text === undefined ? { range } : { type: 'string', stringValue: text };
  return {
    channels: [{ id, ...kind, ...label }],
    ...(!persistent && { persistence: { preset: false, session: true } }),
  };
}
