/** Arithmetic formulas. They are parsed into closures over a fixed set of operators, never run as JavaScript. */

import jsep from 'jsep';
import { messageOf } from '../diagnostic.ts';
import { own } from '../json/json.ts';

const MAX_FORMULA_LENGTH = 2000;
const MAX_FORMULA_DEPTH = 64;

type Lookup = (name: string) => number;
type Term = (lookUp: Lookup) => number;

export interface Formula {
  /** The variables that it reads, such as `x` or `lamp.style.opacity`. */
  names: string[];
  evaluate: Term;
}

const either = (a: number, b: number): boolean => a !== 0 || b !== 0;
const both = (a: number, b: number): boolean => a !== 0 && b !== 0;

/** From the loosest binding to the tightest, as in C. */
const BINARY: Record<string, (a: number, b: number) => number | boolean>[] = [
  { '||': either, or: either },
  { '&&': both, and: both },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => a / b, '%': (a, b) => a % b },
  { '^': Math.pow },
];
const OPERATORS = Object.fromEntries(BINARY.flatMap((level) => Object.entries(level)));
const UNARY: Record<string, (a: number) => number> = { '-': (a) => -a, '+': (a) => a, '!': (a) => Number(a === 0) };
const CONSTANTS = { pi: Math.PI, e: Math.E };

const OF_ONE = 'abs acos asin atan ceil cos cosh exp floor log log10 log2 sign sin sinh sqrt tan tanh'.split(' ');
const FUNCTIONS: Record<string, { apply: (...values: number[]) => number; count?: number }> = {
  ...Object.fromEntries(OF_ONE.map((name) => [name, { apply: Math[name as 'abs'], count: 1 }])),
  ln: { apply: Math.log, count: 1 },
  // Halves go away from zero, as in C.
  round: { apply: (a) => Math.sign(a) * Math.round(Math.abs(a)), count: 1 },
  pow: { apply: Math.pow, count: 2 },
  min: { apply: Math.min },
  max: { apply: Math.max },
};

let configured = false;

function parse(text: string): jsep.Expression {
  if (!configured) {
    jsep.removeAllBinaryOps();
    BINARY.forEach((level, index) => Object.keys(level).map((name) => jsep.addBinaryOp(name, index + 1, name === '^')));
    // The parser binds a sign tighter than any operator, so only it can tell -2^2 from (-2)^2.
    jsep.hooks.add('gobble-token', function (this: jsep.HookScope, found) {
      if (this.char === '(')
        found.node = Object.assign(this.gobbleGroup() || this.throwError('Empty ()'), { grouped: true });
    });
    configured = true;
  }
  return jsep(text);
}

function dotted(expression: jsep.Expression): string {
  const node = expression as jsep.CoreExpression;
  if (node.type === 'Identifier') return node.name;
  if (node.type !== 'MemberExpression' || node.computed) throw new Error('only numbers and names can be used');
  return `${dotted(node.object)}.${dotted(node.property)}`;
}

function compile(expression: jsep.Expression, names: Set<string>): Term {
  const node = expression as jsep.CoreExpression;
  const inner = (part: jsep.Expression): Term => compile(part, names);
  switch (node.type) {
    case 'Literal': {
      if (typeof node.value !== 'number' && typeof node.value !== 'boolean')
        throw new Error(`${node.raw} is not a number`);
      const value = Number(node.value);
      return () => value;
    }
    case 'UnaryExpression': {
      const [apply, a] = [own(UNARY, node.operator), inner(node.argument)];
      if (!apply) throw new Error(`there is no operator ${node.operator}`);
      return (lookUp) => apply(a(lookUp));
    }
    case 'BinaryExpression': {
      const left = node.left as jsep.CoreExpression;
      if (node.operator === '^' && left.type === 'UnaryExpression' && left.operator === '-' && !left.grouped) {
        return inner({ ...left, argument: { ...node, left: left.argument } });
      }
      const [apply, a, b] = [OPERATORS[node.operator]!, inner(node.left), inner(node.right)];
      return (lookUp) => Number(apply(a(lookUp), b(lookUp)));
    }
    case 'ConditionalExpression': {
      const [test, yes, no] = [inner(node.test), inner(node.consequent), inner(node.alternate)];
      return (lookUp) => (test(lookUp) === 0 ? no(lookUp) : yes(lookUp));
    }
    case 'CallExpression': {
      const name = dotted(node.callee);
      const found = own(FUNCTIONS, name);
      if (!found) throw new Error(`there is no function "${name}"`);
      const values = node.arguments.map(inner);
      if (values.length !== (found.count ?? Math.max(1, values.length))) {
        throw new Error(`${name} takes ${found.count ?? 'at least 1'} ${found.count === 2 ? 'values' : 'value'}`);
      }
      return (lookUp) => found.apply(...values.map((value) => value(lookUp)));
    }
    case 'Compound':
      throw new Error(node.body.length === 0 ? 'it is empty' : 'an operator is missing');
    default: {
      const name = dotted(node);
      const constant = own(CONSTANTS, name);
      if (constant !== undefined) return () => constant;
      names.add(name);
      return (lookUp) => lookUp(name);
    }
  }
}

function depthOf(text: string): number {
  let [depth, deepest] = [0, 0];
  for (const [bracket] of text.matchAll(/[()[\]]/g))
    deepest = Math.max(deepest, (depth += '(['.includes(bracket) ? 1 : -1));
  return deepest;
}

/** Replaces each name in a formula, other than a function's. */
export function renameInFormula(text: string, rename: (name: string) => string): string {
  return text.replace(/(?<![\w$.])[a-z_$][\w$.]*(?![\w$.]|\s*\()/gi, rename);
}

/** Throws an error that says what is wrong with the formula. */
export function parseFormula(text: string): Formula {
  if (text.length > MAX_FORMULA_LENGTH) throw new Error(`The formula is longer than ${MAX_FORMULA_LENGTH} characters`);
  if (depthOf(text) > MAX_FORMULA_DEPTH)
    throw new Error(`The formula has brackets more than ${MAX_FORMULA_DEPTH} deep`);
  try {
    const names = new Set<string>();
    const evaluate = compile(parse(text), names);
    return { names: [...names], evaluate };
  } catch (error) {
    const reason = messageOf(error).replace(/^[A-Z]/, (first) => first.toLowerCase());
    throw new Error(`The formula "${text}" cannot be read: ${reason}`, { cause: error });
  }
}
