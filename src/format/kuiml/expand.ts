/** Reads a skin's XML, and carries out its VARIABLE and REPEAT elements. */

import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { messageOf } from '../diagnostic.ts';
import { parseFormula } from '../links/formula.ts';
import { Element, quoted } from './element.ts';
import type { Notes } from './notes.ts';

const MAX_DEPTH = 64;
const MAX_REPEAT = 10_000;
const MAX_ELEMENTS = 100_000;
const MAX_EXPANDED_TEXT = 16 * 2 ** 20;

/** Around the text, so that a fragment with several top elements reads like a whole skin. */
const [OPEN, CLOSE] = ['<FILE>', '</FILE>'];
/** What these hold is not part of the window. */
const OPAQUE = /^(DEFINE|TEMPLATE|WINDOW|POPUP_MENU|SCRIPT|VIEW_3D|svg)$/;
const TOO_DEEP = `Elements are nested more than ${MAX_DEPTH} deep, which is the limit`;

function parse(notes: Notes): XmlElement {
  const blank = (found: string): string => found.replace(/[^\n]/g, ' ');
  const text = notes.text.replace(/^\s*<\?xml\s[^>]*>/, blank).replace(/<!DOCTYPE[^[>]*>/, blank);
  try {
    return parseXml(OPEN + text + CLOSE, { includeOffsets: true }).root!;
  } catch (error) {
    if (error instanceof RangeError) throw notes.refusal(0, TOO_DEEP);
    if (!(error instanceof XmlError)) throw error;
    const reason = error.message
      .replace(/ \(line \d+.*/s, '')
      .replace(/Missing end tag for element FILE/, 'This end tag closes nothing');
    const offset = text.split('\n', error.line - 1).reduce((sum, line) => sum + line.length + 1, 0);
    throw notes.refusal(offset, `The XML cannot be read: ${reason}`);
  }
}

class Expander {
  readonly #notes: Notes;
  readonly #variables = new Map<string, string>();
  #elements = 0;
  #characters = 0;

  constructor(notes: Notes) {
    this.#notes = notes;
  }

  /** Adds what a node's children stand for to a list. A LOCAL_VARIABLE lasts until the end of its parent. */
  childrenOf(parent: XmlElement, into: Element[], depth: number): void {
    const hidden: [name: string, value: string | undefined][] = [];
    for (const node of parent.children) {
      if (!(node instanceof XmlElement)) continue;
      const element = this.#elementOf(node);
      const { tag, id } = element;
      if (depth > MAX_DEPTH) throw element.refusal(TOO_DEEP);
      if (tag === 'LOCAL_VARIABLE' && id) hidden.push([id, this.#variables.get(id)]);
      if (tag === 'VARIABLE' || tag === 'LOCAL_VARIABLE') this.#define(element);
      else if (tag === 'REPEAT') this.#repeat(element, () => this.childrenOf(node, into, depth + 1));
      else if (tag === 'DUMMY') this.childrenOf(node, into, depth + 1);
      else {
        into.push(element);
        if (!OPAQUE.test(tag)) this.childrenOf(node, element.children, depth + 1);
      }
    }
    for (const [name, value] of hidden.reverse()) this.#set(name, value);
  }

  #set(name: string, value: string | undefined): void {
    if (value === undefined) this.#variables.delete(name);
    else this.#variables.set(name, value);
  }

  #count(element: Element): void {
    if (++this.#elements <= MAX_ELEMENTS) return;
    throw element.refusal(`With its repeats the skin has more than ${MAX_ELEMENTS} elements, which is the limit`);
  }

  #elementOf({ name, attributes, start }: XmlElement): Element {
    const values = new Map<string, string>();
    const element = new Element(name, values, start - OPEN.length, this.#notes);
    const spend = (text: string): string => {
      if ((this.#characters += text.length) <= MAX_EXPANDED_TEXT) return text;
      throw element.refusal(
        `With its variables and repeats the skin is larger than ${MAX_EXPANDED_TEXT / 2 ** 20} MB, which is the limit`,
      );
    };
    this.#count(element);
    for (const [key, written] of Object.entries(attributes)) {
      const filled = spend(written).replace(/\$(\w+)\$/g, (whole, variable: string) => {
        if (!this.#variables.has(variable)) element.note(`No VARIABLE is called ${quoted(variable)}`, key);
        return spend(this.#variables.get(variable) ?? whole);
      });
      values.set(spend(key), filled);
    }
    return element;
  }

  #define(element: Element): void {
    const { id, tag } = element;
    if (id === undefined) return void element.required('id');
    if (!element.boolean('override') && tag === 'VARIABLE' && this.#variables.has(id)) {
      element.note(`${quoted(id)} is defined again without override="true"`);
    }
    const [value = '', formula] = [element.text('value'), element.text('formula')];
    this.#variables.set(id, formula === undefined ? value : String(evaluate(element, formula)));
    element.noteUnread();
  }

  #repeat(element: Element, body: () => void): void {
    const name = element.text('index_name')?.trim() || 'index';
    const listed = element.attributes.has('index_list') ? element.list('index_list') : undefined;
    const written = element.text('count')?.trim();
    const count = listed?.length ?? (written ? Math.floor(evaluate(element, written)) : 0);
    const start = element.real('start') ?? 0;
    if (!listed && !written) element.note('REPEAT needs count or index_list, so it is left out');
    if (count > MAX_REPEAT) throw element.refusal(`REPEAT runs ${count} times, and the limit is ${MAX_REPEAT}`);
    element.noteUnread();
    const before = this.#variables.get(name);
    for (let turn = 0; turn < count; turn++) {
      this.#count(element);
      this.#variables.set(name, listed?.[turn] ?? String(start + turn));
      body();
    }
    this.#set(name, before);
  }
}

/** A formula of numbers alone. One that cannot be worked out is noted and counts as 0. */
function evaluate(element: Element, text: string): number {
  try {
    const { names, evaluate } = parseFormula(text);
    const value = evaluate(() => NaN);
    if (names.length > 0) throw new Error(`The formula can use only numbers and $variables$, not ${quoted(names[0]!)}`);
    if (!Number.isFinite(value)) throw new Error(`The formula ${quoted(text)} gives no number`);
    return Number(value.toPrecision(15));
  } catch (error) {
    element.note(messageOf(error));
    return 0;
  }
}

/** The SKIN element, with whatever stands beside it. A fragment is given one. */
export function expandSkin(notes: Notes): Element {
  const top: Element[] = [];
  new Expander(notes).childrenOf(parse(notes), top, 1);
  const skin = top.find(({ tag }) => tag === 'SKIN') ?? new Element('SKIN', new Map([['margin', '10']]), 0, notes);
  const inside = skin.children;
  skin.children = top.flatMap((element) => (element === skin ? inside : element));
  return skin;
}
