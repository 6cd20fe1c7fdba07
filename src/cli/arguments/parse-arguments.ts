import { parseArgs } from 'node:util';
import { Arguments, UsageError, type Options } from './command.ts';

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
