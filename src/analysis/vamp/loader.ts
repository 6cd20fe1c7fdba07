import { BufferingAdapter, ChannelAdapter, InputDomainAdapter } from './adapters.ts';
import type { Plugin } from './plugin.ts';
import { AmplitudeFollower } from './plugins/amplitude-follower.ts';
import { PercussionOnsets } from './plugins/percussion-onsets.ts';
import { SlicePoints } from './plugins/slice-points.ts';
import { SpectralCentroid } from './plugins/spectral-centroid.ts';
import { ZeroCrossing } from './plugins/zero-crossing.ts';

export type PluginClass = new (inputSampleRate: number) => Plugin;

/** The adapters to wrap a plugin in. The first two are used unless they are turned off. */
export interface Adapters {
  inputDomain?: boolean;
  channels?: boolean;
  buffering?: boolean;
}

const BUILT_IN_LIBRARY = 'vamp-example-plugins';
const NAME = /^[\w-]+$/;
/** A plugin tells its identifier only once it is made, and that takes a rate. */
const ANY_RATE = 48000;

/** Knows plugins by their keys, `library:identifier`. The library may be left out where that is not ambiguous. */
export class PluginLoader {
  readonly #entries = new Map<string, { create: PluginClass; category: string[] }>();

  /** `category` runs from general to specific: "Time > Onsets". Returns the key. */
  register(library: string, create: PluginClass, category = ''): string {
    const { identifier } = new create(ANY_RATE).descriptor;
    const key = `${library}:${identifier}`;
    if (!NAME.test(library) || !NAME.test(identifier)) {
      throw new Error(`"${key}" cannot name a plugin: use only letters, digits, "_" and "-" in each part`);
    }
    if (library === BUILT_IN_LIBRARY && this.#entries.has(key)) throw new Error(`"${key}" is built in`);
    this.#entries.set(key, { create, category: category.split('>').flatMap((level) => level.trim() || []) });
    return key;
  }

  listPlugins(): string[] {
    return [...this.#entries.keys()].sort();
  }

  getPluginCategory(name: string): string[] {
    return [...this.#entries.get(this.keyOf(name))!.category];
  }

  loadPlugin(name: string, sampleRate: number, { inputDomain, channels, buffering }: Adapters = {}): Plugin {
    let plugin = new (this.#entries.get(this.keyOf(name))!.create)(sampleRate);
    if (inputDomain ?? true) plugin = new InputDomainAdapter(plugin);
    if (buffering) plugin = new BufferingAdapter(plugin);
    return (channels ?? true) ? new ChannelAdapter(plugin) : plugin;
  }

  /** The full key of a plugin. Throws, naming those there are, when there is no such one. */
  keyOf(name: string): string {
    const matches = this.#matches(name);
    if (matches.length === 1) return matches[0]!;
    if (matches.length > 1) throw new Error(`"${name}" could be ${matches.join(' or ')}`);
    const known = this.listPlugins().map((key) => key.replace(`${BUILT_IN_LIBRARY}:`, ''));
    throw new Error(`There is no analysis plugin "${name}"; there are ${known.join(', ')}`);
  }

  /** Reads `[library:]plugin[:output]`. The output is a name or an index, and the first when it is left out. */
  findOutput(name: string): { key: string; output: string } {
    const parts = name.trim().split(':');
    const whole = parts.length === 1 || this.#entries.has(parts.join(':'));
    const inLibrary = parts.length === 2 && this.listPlugins().some((key) => key.startsWith(`${parts[0]}:`));
    const bare = whole || (inLibrary && this.#matches(parts[0]!).length === 0);
    const wanted = bare ? '0' : parts.pop()!;
    const key = this.keyOf(parts.join(':'));
    const outputs = this.loadPlugin(key, ANY_RATE)
      .getOutputDescriptors()
      .map(({ identifier }) => identifier);
    const output = outputs.includes(wanted) ? wanted : /^\d+$/.test(wanted) ? outputs[Number(wanted)] : undefined;
    if (output === undefined) throw new Error(`"${key}" has no output "${wanted}"; it has ${outputs.join(', ')}`);
    return { key, output };
  }

  #matches(name: string): string[] {
    return this.listPlugins().filter((key) => key === name || key.split(':')[1] === name);
  }
}

/** The plugins that genTable, the opcodes and the command line can use. */
export const plugins = new PluginLoader();

const builtIn = [
  plugins.register(BUILT_IN_LIBRARY, ZeroCrossing, 'Low Level Features'),
  plugins.register(BUILT_IN_LIBRARY, SpectralCentroid, 'Low Level Features'),
  plugins.register(BUILT_IN_LIBRARY, AmplitudeFollower, 'Low Level Features'),
  plugins.register(BUILT_IN_LIBRARY, PercussionOnsets, 'Time > Onsets'),
  plugins.register('savoy', SlicePoints, 'Time > Onsets'),
];

/** Whether every thread has this plugin, rather than only the one that registered it. */
export function isBuiltIn(key: string): boolean {
  return builtIn.includes(key);
}
