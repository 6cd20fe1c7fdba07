import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { styleMap } from 'lit/directives/style-map.js';
import { toColour } from '../../format/interface/colour.ts';
import { field } from '../../format/interface/fields.ts';
import { parseColour, toHex, type Rgba } from '../designer/colours.ts';
import { numberControl } from './number-control.ts';
import { endRun, isMixed, runOf, sharedValue, textOf, type Editing, type Property } from './property.ts';

const PERCENT = field.number(100, '', { min: 0, max: 100 });

function parse(text: string): string | undefined {
  const typed = text.trim().replace(/^(?=(?:[\da-f]{3,4}){1,2}$)/i, '#');
  if (typed === '') return undefined;
  if (toColour(typed) !== undefined && parseColour(typed)) return typed;
  throw new Error(`"${text}" is not a colour. Try #0295cf, teal or rgba(0, 0, 0, 0.5).`);
}

/** A swatch that opens the system's picker, the colour as text, and its opacity. */
export function colourControl(property: Property, editing: Editing): TemplateResult {
  const value = sharedValue(property) as string | undefined;
  const parts = property.values.map((one) => (typeof one === 'string' && parseColour(one)) || undefined);
  const [red, green, blue, alpha]: Rgba = parts[0] ?? [0, 0, 0, 255];
  const pick = (event: Event): void => {
    const [r, g, b] = parseColour(textOf(event))!;
    // Nobody picks a colour in order not to see it.
    editing.commit(property, () => toHex([r, g, b, alpha || 255]), runOf(event));
  };
  const change = (event: Event): void => {
    const text = textOf(event);
    editing.commit(property, () => parse(text));
  };
  const opacity: Property = {
    ...property,
    key: `${property.key}:alpha`,
    name: `${property.name} opacity`,
    field: PERCENT,
    values: [Math.round(alpha / 2.55)],
    set: (percent, merge) => property.set(toHex([red, green, blue, Math.round(Number(percent) * 2.55)]), merge),
    reset: () => opacity.set(100),
  };
  return html`<div class="colour input">
    <span class="swatch" style=${styleMap({ '--colour': parts[0] && value ? toHex(parts[0]) : 'transparent' })}>
      <input
        type="color"
        aria-label="Pick ${property.name.toLowerCase()}"
        .value=${live(toHex([red, green, blue, 255]))}
        @input=${pick}
        @change=${endRun}
      />
    </span>
    <input
      class="mono"
      id=${property.key}
      aria-label=${property.name}
      autocomplete="off"
      spellcheck="false"
      placeholder=${isMixed(property) ? 'Mixed' : 'Not set'}
      .value=${live(value ?? '')}
      @change=${change}
    />
    ${value ? html`<span class="alpha">${numberControl(opacity, editing)}%</span>` : undefined}
  </div>`;
}
