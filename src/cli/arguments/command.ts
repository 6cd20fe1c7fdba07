/** What a command is made of. Each file in `commands/` exports one as its default, and is found by its name. */

import { parseArgs } from 'node:util';

export interface Option {
  /** What the help calls its value. An option without one is a switch. */
  value?: string;
  short?: string;
  repeats?: boolean;
  help: string;
}

export type Options = Record<string, Option>;

export interface Command {
  /** What follows the command's name. */
  usage: string;
  summary: string;
  /** More for `savoy COMMAND --help`. */
  details?: string;
  options: Options;
  /** Resolves to the exit code. What it throws is printed as one line, with exit code 1 (2 for a {@link UsageError}). */
  run(args: Arguments): Promise<number>;
}

/** The command line itself is wrong. */
export class UsageError extends Error {}

export interface NumberRange {
  min: number;
  max: number;
  whole?: boolean;
}

/** A decimal number as people write it, or NaN. `Number` alone would also take "" and "0x10". */
export function toNumber(text: string): number {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
}

export function readNumber(text: string, what: string, { min, max, whole }: NumberRange): number {
  const value = toNumber(text);
  if (value >= min && value <= max && (!whole || Number.isInteger(value))) return value;
  throw new UsageError(`${what} must be a ${whole ? 'whole ' : ''}number from ${min} to ${max}, not "${text}"`);
}

/** A parsed command line. */
export class Arguments {
  constructor(
    readonly operands: readonly string[],
    private readonly values: ReadonlyMap<string, readonly string[]>,
  ) {}

  has(option: string): boolean {
    return this.values.has(option);
  }

  all(option: string): readonly string[] {
    return this.values.get(option) ?? [];
  }

  text(option: string): string | undefined {
    return this.all(option).at(-1);
  }

  required(option: string, hint = `--${option}`): string {
    const text = this.text(option);
    if (text === undefined) throw new UsageError(`${hint} is missing`);
    return text;
  }

  number(option: string, range: NumberRange): number | undefined {
    const text = this.text(option);
    return text === undefined ? undefined : readNumber(text, `--${option}`, range);
  }

  choice<Choice extends string>(option: string, choices: readonly Choice[]): Choice | undefined {
    const text = this.text(option);
    const choice = choices.find((each) => each === text);
    if (text === undefined || choice !== undefined) return choice;
    throw new UsageError(`--${option} must be one of ${choices.join(', ')}, not "${text}"`);
  }

  /** Exactly one operand for each name. */
  exactly<const Names extends readonly string[]>(...names: Names): { [Index in keyof Names]: string } {
    const [missing, extra] = [names[this.operands.length], this.operands[names.length]];
    if (missing !== undefined) throw new UsageError(`${missing} is missing`);
    if (extra !== undefined) throw new UsageError(`"${extra}" is one argument too many`);
    return this.operands as { [Index in keyof Names]: string };
  }
}

export function parseArguments(args: readonly string[], options: Options): Arguments {
  const known = new Map(Object.entries(options));
  const types = [...known].map(
    ([name, { value, short }]) => [name, { type: value ? 'string' : 'boolean', ...(short && { short }) }] as const,
  );
  // Node's own checks are left off because their messages speak to programmers.
  const { tokens, positionals } = parseArgs({ args, options: Object.fromEntries(types), strict: false, tokens: true });
  const values = new Map<string, string[]>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const option = known.get(token.name);
    if (!option) throw new UsageError(`there is no option ${token.rawName}`);
    const lacksValue = !token.value || (!token.inlineValue && token.value.startsWith('--'));
    if (option.value && lacksValue) throw new UsageError(`${token.rawName} needs a value: ${option.value}`);
    if (!option.value && token.value !== undefined) throw new UsageError(`${token.rawName} takes no value`);
    values.set(token.name, [...(values.get(token.name) ?? []), token.value ?? '']);
  }
  return new Arguments(positionals, values);
}
