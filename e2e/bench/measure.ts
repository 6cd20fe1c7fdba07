import { execSync, spawnSync } from 'node:child_process';

/** One measurement beside its peer. */
export interface Row {
  name: string;
  ours: number;
  peer: number;
  unit: string;
  /** Ours over the peer's, unless given. */
  ratio?: number;
  atMost?: number;
  atLeast?: number;
}

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

export const median = (values: number[]) => percentile(values, 0.5);

export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Runs each job in turn, round after round, so that a busy moment costs all alike. The first round only warms up. */
export async function medians(rounds: number, ...jobs: (() => Promise<number> | number)[]): Promise<number[]> {
  const results = jobs.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, job] of jobs.entries()) results[index].push(await job());
  }
  return results.map((values) => median(values.slice(1)));
}

/** A benchmark that did not do its work must not report a time. */
export function ensure(condition: unknown, problem: string): void {
  if (!condition) throw new Error(problem);
}

/** Runs a program to its end, and returns what it printed. */
export function execute(program: string, args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  ensure(status === 0, `${program} failed: ${error?.message ?? stderr}`);
  return stdout;
}

/** Installs a native peer from Debian when it is missing and that is allowed. */
export function needProgram(program: string, packages: string): void {
  const has = (name: string) => spawnSync('which', [name]).status === 0;
  if (has(program)) return;
  ensure(process.getuid?.() === 0 && has('apt-get'), `${program} is missing: install ${packages}`);
  execSync(`apt-get update -qq && apt-get install -y -qq --no-install-recommends ${packages}`, { stdio: 'ignore' });
}
