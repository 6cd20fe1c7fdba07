import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { hostLines, toCsv } from '../../analysis/feature-text.ts';
import * as vamp from '../../analysis/vamp/index.ts';
import { readPlainWav, type SoundPieces } from '../../analysis/wav.ts';
import type { ByteSource } from '../../format/files/sound-headers.ts';
import { readInput } from '../files/open-project.ts';
import { built } from '../installed.ts';
import { cannot } from '../terminal.ts';

const { plugins } = vamp;

/** The command's scripts are loaded by its launcher, and cannot use `import()` themselves. */
function importModule(url: string): Promise<{ default?: unknown }> {
  const path = built('cli', 'import.cjs');
  return (createRequire(path)(path) as typeof importModule)(url);
}

/** A library's default export is given the package's `vamp` export, and registers its plugins with that. */
export async function loadLibrary(path: string): Promise<void> {
  try {
    const library = await importModule(pathToFileURL(resolve(path)).href);
    if (typeof library.default !== 'function') throw new Error('its default export is not a function');
    await (library.default as (api: typeof vamp) => unknown)(vamp);
  } catch (error) {
    throw cannot(`load the library "${path}"`, error);
  }
}

export function describePlugins(): string {
  const describe = (key: string): string => {
    const plugin = plugins.loadPlugin(key, 48000);
    const { name, parameters = [] } = plugin.descriptor;
    return [
      `${key}  ${[...plugins.getPluginCategory(key), name].join(' > ')}`,
      ...plugin
        .getOutputDescriptors()
        .map((output) => `  :${output.identifier}  ${output.name}${output.unit ? ` (${output.unit})` : ''}`),
      ...parameters.map(({ identifier, name: title, minValue, maxValue, defaultValue, unit = '' }) =>
        `  --set ${identifier}=${defaultValue}  ${title}, ${minValue} to ${maxValue} ${unit}`.trimEnd(),
      ),
    ].join('\n');
  };
  return plugins.listPlugins().map(describe).join('\n\n');
}

function inParts(descriptor: number): ByteSource {
  let room = new Uint8Array(0);
  return {
    size: fstatSync(descriptor).size,
    read(start, length) {
      if (room.length < length) room = new Uint8Array(length);
      return room.subarray(0, readSync(descriptor, room, 0, length, start));
    },
  };
}

/** Any format that Csound reads. */
async function decode(path: string): Promise<SoundPieces> {
  const bytes = readInput(path);
  const [{ decodeSound }, { loadCsound }] = await Promise.all([
    import('../../engine/files/sound.ts'),
    import('../../engine/wasm/load.ts'),
  ]);
  const { samples, ...format } = decodeSound(await loadCsound(), bytes, basename(path));
  return { ...format, pieces: [samples] };
}

async function withSound<Result>(path: string, use: (sound: SoundPieces) => Result): Promise<Result> {
  let descriptor: number | undefined;
  try {
    if (statSync(path).isFile()) descriptor = openSync(path, 'r');
  } catch (error) {
    throw cannot(`read "${path}"`, error);
  }
  if (descriptor === undefined) return use(await decode(path));
  try {
    return use(readPlainWav(inParts(descriptor)) ?? (await decode(path)));
  } finally {
    closeSync(descriptor);
  }
}

export async function analyseFile(
  output: string,
  path: string,
  parameters: Record<string, number>,
  form: 'seconds' | 'frames' | 'csv',
): Promise<string> {
  plugins.findOutput(output);
  return withSound(path, ({ pieces, sampleRate, channels }) => {
    const extraction = new vamp.Extraction({ output, parameters, sampleRate, channels });
    for (const piece of pieces) extraction.push(piece);
    const features = extraction.finish();
    if (form === 'csv') return toCsv(features, sampleRate);
    let text = '';
    for (const line of hostLines(features, form === 'frames' ? sampleRate : undefined)) text += `${line}\n`;
    return text;
  });
}
