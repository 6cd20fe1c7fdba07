import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { toNumber, type Leaf } from '../../format/interface/fields.ts';
import { drag } from '../designer/drag.ts';
import { endRun, isMixed, runOf, sharedValue, textOf, type Editing, type Property } from './property.ts';

/** Screen pixels of dragging a label for each step. */
const PIXELS_PER_STEP = 2;

function within({ min = -Infinity, max = Infinity }: Leaf, value: number): number {
  return Number(Math.min(max, Math.max(min, value)).toPrecision(12));
}

function stepped(property: Property, from: number, steps: number): number {
  return within(property.field, from + steps * (property.field.step ?? 1));
}

function firstNumber({ values, field }: Property): number {
  return toNumber(values[0]) ?? toNumber(field.default) ?? field.min ?? 0;
}

function parse({ field }: Property, text: string): number | 'auto' | undefined {
  const typed = text.trim().toLowerCase();
  if (field.kind === 'size' && typed === 'auto') return typed;
  if (typed === '') return undefined;
  const number = toNumber(
    typed
      .replace(',', '.')
      .replace('−', '-')
      .replace(/\s*px$/, ''),
  );
  if (number === undefined) throw new Error(`"${text}" is not a number${field.kind === 'size' ? ' or "auto"' : ''}.`);
  return within(field, number);
}

/** Dragging a number's label changes it. */
export function scrub(event: PointerEvent, property: Property, editing: Editing): void {
  if (event.button !== 0 || property.locked !== undefined) return;
  const [from, merge] = [firstNumber(property), {}];
  let last = 0;
  drag(event, {
    begin: () => ({
      move({ clientX, shiftKey }) {
        const steps = Math.round((clientX - event.clientX) / PIXELS_PER_STEP) * (shiftKey ? 10 : 1);
        if (steps !== last) editing.commit(property, () => stepped(property, from, steps), merge);
        last = steps;
      },
      clear: () => undefined,
      commit: () => undefined,
    }),
  });
}

/** A number, or a size that may be "auto". The arrow keys step it, by ten steps with Shift; emptying it resets it. */
export function numberControl(property: Property, editing: Editing): TemplateResult {
  const value = sharedValue(property) as number | string | undefined;
  const { min, max } = property.field;
  const keydown = (event: KeyboardEvent): void => {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (direction === undefined) return;
    event.preventDefault();
    const from = toNumber(textOf(event)) ?? firstNumber(property);
    editing.commit(property, () => stepped(property, from, direction * (event.shiftKey ? 10 : 1)), runOf(event));
  };
  const change = (event: Event): void => {
    const text = textOf(event);
    editing.commit(property, () => parse(property, text));
  };
  return html`<input
    class="input number"
    id=${property.key}
    role="spinbutton"
    autocomplete="off"
    aria-label=${property.name}
    aria-valuenow=${typeof value === 'number' ? value : nothing}
    aria-valuemin=${min ?? nothing}
    aria-valuemax=${max ?? nothing}
    placeholder=${isMixed(property) ? 'Mixed' : 'Not set'}
    .value=${live(String(value ?? ''))}
    @focus=${(event: Event) => (event.target as HTMLInputElement).select()}
    @keydown=${keydown}
    @keyup=${endRun}
    @change=${change}
  />`;
}
