import { existsSync } from 'node:fs';
import { version } from '../../package.json';
import { stem } from '../format/files/paths.ts';
import { parseArguments, UsageError, type Command } from './arguments/command.ts';
import { commandHelp, HELP_OPTION, overview } from './arguments/help.ts';
import { explain } from './terminal.ts';

// A command loads only when it is wanted, so that none waits for the others' code.
const modules = import.meta.glob<Command>(['./commands/*.ts', '!**/*.{test,spec}.ts'], { import: 'default' });
const COMMANDS = new Map([
  ['serve', modules['./commands/serve.ts']!],
  ...Object.entries(modules).map(([path, load]) => [stem(path), load] as const),
]);

async function loadAll(): Promise<Map<string, Command>> {
  return new Map(await Promise.all([...COMMANDS].map(async ([name, load]) => [name, await load()] as const)));
}

function print(text: string): number {
  console.log(text);
  return 0;
}

/** Carries out a command line, and resolves to its exit code. */
export async function run(argv: readonly string[]): Promise<number> {
  const [first = '', second] = argv;
  if (first === '--version' || first === '-v') return print(version);
  if (first === 'help' && second !== undefined && COMMANDS.has(second)) return run([second, '--help']);
  if (['help', '--help', '-h'].includes(first)) return print(overview(await loadAll()));

  const isNamed = COMMANDS.has(first);
  const name = isNamed ? first : 'serve';
  const command = await COMMANDS.get(name)!();
  try {
    if (!isNamed && /^\w+$/.test(first) && !existsSync(first)) {
      throw new UsageError(`"${first}" is not a command, a file or a folder`);
    }
    const args = parseArguments(argv.slice(isNamed ? 1 : 0), { ...command.options, ...HELP_OPTION });
    return args.has('help') ? print(commandHelp(name, command)) : await command.run(args);
  } catch (error) {
    console.error(`savoy: ${explain(error)}`);
    if (!(error instanceof UsageError)) return 1;
    console.error(`Try "savoy ${isNamed ? `${name} ` : ''}--help".`);
    return 2;
  }
}
