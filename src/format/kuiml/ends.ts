/** Gives the names that links and labels use here for a skin's parameters and exposed attributes. */

import { fieldAt } from '../interface/fields.ts';
import { FORM_ID } from '../interface/widget.ts';
import { own, type JsonObject } from '../json/json.ts';
import { schemaOf } from '../widgets/index.ts';
import { DATA_TAGS, type DataModel } from './data-model.ts';
import { quoted, type Element } from './element.ts';

export const LINK_TAGS = ['PARAM_LINK', 'PARAM_MULTI_LINK', 'PARAM_CONNECTION'];

/** The widget that each element which draws something becomes. */
export const WIDGET_TYPES: Readonly<Record<string, string>> = {
  SKIN: 'form',
  ...Object.fromEntries(['CELL', 'ROW', 'COLUMN', 'LAYER_STACK', 'WIDGET', 'IMAGE'].map((tag) => [tag, 'image'])),
  TEXT: 'label',
  TEXT_FIELD: 'label',
  PARAM_TEXT: 'label',
  TEXT_EDIT_BOX: 'textEditor',
  PARAM_TEXT_CONTROL: 'numberSlider',
  PARAM_TEXT_EDIT_BOX: 'numberSlider',
  IMAGE_PARAM_KNOB: 'rotarySlider',
  LM_SLIDER_A: 'horizontalSlider',
  SYSTEM_ACTION_BUTTON: 'button',
  INVISIBLE_ACTION_BUTTON: 'button',
  CURVE_GRAPH: 'genTable',
};

const PROPERTIES: Readonly<Record<string, string>> = {
  opacity: 'style.opacity',
  visible: 'visible',
  display: 'visible',
  enabled: 'active',
  reverse: 'reverse',
  positions_count: 'positionsCount',
  width: 'bounds.width',
  height: 'bounds.height',
  background_color: 'style.backgroundColor',
  text_color: 'style.fontColor',
};

/** These attributes become channels that report the pointer. */
export const POINTER_EVENTS: Readonly<Record<string, string>> = {
  mouse_over: 'mouseInside',
  mouse_down: 'mousePressLeft',
};
export const OFFSETS = ['h_offset', 'v_offset'] as const;

export class Ends {
  /** Links of our own, which carry a value to where it has to go. */
  readonly helpers: JsonObject[] = [];
  readonly #model: DataModel;
  /** By element id, the exposed attributes that something names, each with its name here. */
  readonly #uses = new Map<string, Map<string, string>>();
  readonly #taken: Set<string>;
  readonly #counts = new Map<string, number>();

  constructor(model: DataModel) {
    this.#model = model;
    this.#taken = new Set([FORM_ID, ...model.elements.keys(), ...model.params.keys()]);
  }

  /** A name that nothing in the skin has. */
  fresh(wanted: string): string {
    const base = wanted.replace(/\W/g, '_');
    let [name, count] = [base, this.#counts.get(base) ?? 1];
    while (this.#taken.has(name)) name = `${base}${++count}`;
    this.#counts.set(base, count);
    this.#taken.add(name);
    return name;
  }

  usesOf(id: string | undefined): ReadonlyMap<string, string> {
    return this.#uses.get(id ?? '') ?? new Map();
  }

  /** Undefined, with a note on the attribute that holds the name, when there is nothing of the kind here. */
  resolve(name: string, user: Element, attribute: string): string | undefined {
    if (this.#model.param(name)) return name;
    const [id = '', exposed, part, ...rest] = name.split('.');
    const owner = exposed === undefined ? undefined : this.#model.elements.get(id);
    const found = owner && rest.length === 0 ? this.#exposed(owner, id, exposed!, part) : undefined;
    if (found === undefined)
      user.note(owner ? `${quoted(name)} has no counterpart` : `No parameter is called ${quoted(name)}`, attribute);
    else if (attribute === 'to' && /^(display|width|height)$/.test(exposed!)) {
      user.note(`Bounds are fixed, so ${quoted(name)} does not move the cells around it`, attribute);
    }
    return found;
  }

  #exposed({ tag }: Element, id: string, exposed: string, part: string | undefined): string | undefined {
    if (LINK_TAGS.includes(tag))
      return !part && (exposed === 'enabled' || exposed === 'reverse') ? `${id}.${exposed}` : undefined;
    const type = own(WIDGET_TYPES, tag);
    if (type === undefined || DATA_TAGS.includes(tag)) return undefined;
    const uses = this.#uses.get(id) ?? new Map<string, string>();
    this.#uses.set(id, uses);
    if (!part && (own(POINTER_EVENTS, exposed) || (type !== 'form' && OFFSETS.some((offset) => offset === exposed)))) {
      if (!uses.has(exposed)) uses.set(exposed, this.fresh(`${id}_${exposed}`));
      return uses.get(exposed);
    }
    const path = own(PROPERTIES, exposed)?.replace(/^bounds/, type === 'form' ? 'size' : '$&');
    const field = path === undefined ? undefined : fieldAt(schemaOf(type).fields, path.split('.'));
    if (!field || (field.kind === 'colour' ? !/^[rgba]$/.test(part ?? '') : part !== undefined)) return undefined;
    uses.set(exposed, path!);
    return [type === 'form' ? FORM_ID : id, path, part].filter(Boolean).join('.');
  }
}
