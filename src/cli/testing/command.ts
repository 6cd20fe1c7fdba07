import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { built } from '../installed.ts';

// Playwright forces colour, and Node warns of that wherever NO_COLOR is set.
const env = { ...process.env, FORCE_COLOR: undefined };
const BUILT = [process.execPath, built('cli', 'savoy.js')];

/** Runs the built `savoy`, or another copy of it, to its end. */
export async function savoy(cwd: string, args: string | string[], [program, ...first] = BUILT) {
  const child = spawn(program, [...first, ...(typeof args === 'string' ? args.split(' ') : args)], { cwd, env });
  const read = async (stream) => Buffer.concat(await stream.toArray()).toString();
  const [out, err, [code]] = await Promise.all([read(child.stdout), read(child.stderr), once(child, 'close')]);
  return { code, out, err };
}

/** Starts `savoy serve` on a free port. */
export async function savoyServe(cwd: string, args: string[] = [], [program, ...first] = BUILT) {
  const child = spawn(program, [...first, 'serve', '--port', '0', '--no-open', ...args], { cwd, env });
  const closed = once(child, 'close');
  for await (const line of createInterface(child.stdout)) {
    return {
      url: /http\S+/.exec(line)[0],
      stop: async (signal = 'SIGTERM') => (child.kill(signal), (await closed)[0]),
    };
  }
  throw new Error(`savoy serve did not start: ${await child.stderr.toArray()}`);
}

/** Reads a WAV file independently of the code that writes it. */
export function readWav(path: string) {
  const bytes = readFileSync(path);
  const [count, sampleRate, bits] = [bytes.readUInt16LE(22), bytes.readUInt32LE(24), bytes.readUInt16LE(34)];
  const start = bytes.indexOf('data') + 8;
  const frames = bytes.readUInt32LE(start - 4) / count / (bits / 8);
  const sample = (at: number) =>
    bits === 32 ? bytes.readFloatLE(at) : bytes.readIntLE(at, bits / 8) / 2 ** (bits - 1);
  const channels = Array.from({ length: count }, (_, channel) =>
    Float32Array.from({ length: frames }, (_, frame) => sample(start + ((frame * count + channel) * bits) / 8)),
  );
  return { sampleRate, bits, channels };
}
