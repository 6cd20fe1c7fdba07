import { startEngineEarly } from './jobs/engine-thread.ts';

async function main(argv: readonly string[]): Promise<void> {
  if (argv[0] === 'render' || argv[0] === 'check') startEngineEarly();
  const streams = [process.stdout, process.stderr];
  // A reader such as `head` may leave early, which is no fault of ours.
  for (const stream of streams) stream.on('error', () => undefined);

  const { run } = await import('./run.ts');
  const code = await run(argv);
  // Exiting outright means that no stray thread or socket can keep the command alive.
  await Promise.all(streams.map((stream) => new Promise((flushed) => stream.write('', flushed))));
  process.exit(code);
}

void main(process.argv.slice(2));
