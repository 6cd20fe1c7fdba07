/** Analysis for a page: off its thread, with progress, and remembered by the content of the sound. */

import AnalysisWorker from './analysis-worker.ts?worker&inline';
import type { WorkerReply, WorkerRequest } from './analysis-worker.ts';
import { Fingerprint } from './fingerprint.ts';
import { Extraction, type ExtractionSpec, type Features } from './vamp/extraction.ts';
import { isBuiltIn, plugins } from './vamp/loader.ts';

export interface Sound {
  samples: Float32Array;
  channels: number;
  sampleRate: number;
}

export interface AnalysisOptions {
  /** By the plugin's identifier, then the parameter's. */
  parameters?: Readonly<Record<string, Readonly<Record<string, number>> | undefined>>;
  /** Told the share done, from 0 to 1. */
  onProgress?: (done: number) => void;
  signal?: AbortSignal;
}

const WORKER_FRAMES = 2 ** 19;
const IN_THREAD_FRAMES = 2 ** 16;
const HASH_SAMPLES = 2 ** 22;
const CACHE_BYTES = 64 * 2 ** 20;
const CACHE_ENTRIES = 64;

const fingerprints = new WeakMap<Float32Array, Promise<string>>();
/** The least recently used comes first. */
const cache = new Map<string, Features>();

class WorkerUnavailable extends Error {}

function breathe(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

async function fingerprint(samples: Float32Array): Promise<string> {
  const print = new Fingerprint();
  for (let from = 0; from < samples.length; from += HASH_SAMPLES) {
    if (from > 0) await breathe();
    print.add(samples.subarray(from, from + HASH_SAMPLES));
  }
  return print.toString();
}

function remember(key: string, features: Features): Features {
  cache.delete(key);
  cache.set(key, features);
  const size = ({ times, values }: Features): number => times.byteLength + values.byteLength;
  let bytes = [...cache.values()].reduce((sum, each) => sum + size(each), 0);
  for (const [oldKey, old] of cache) {
    if (oldKey === key || (bytes <= CACHE_BYTES && cache.size <= CACHE_ENTRIES)) break;
    cache.delete(oldKey);
    bytes -= size(old);
  }
  return features;
}

function* pieces({ samples, channels }: Sound, frames: number, options: AnalysisOptions): Generator<Float32Array> {
  for (let from = 0; from < samples.length; from += frames * channels) {
    options.signal?.throwIfAborted();
    options.onProgress?.(from / samples.length);
    yield samples.subarray(from, from + frames * channels);
  }
}

async function inThread(sound: Sound, spec: ExtractionSpec, options: AnalysisOptions): Promise<Features> {
  const extraction = new Extraction(spec);
  for (const piece of pieces(sound, IN_THREAD_FRAMES, options)) {
    extraction.push(piece);
    await breathe();
  }
  return extraction.finish();
}

/** The sound goes over a piece at a time, so that a long one is never held twice. */
async function inWorker(sound: Sound, spec: ExtractionSpec, options: AnalysisOptions): Promise<Features> {
  const worker = new AnalysisWorker();
  const ask = (request: WorkerRequest, transfer: Transferable[] = []): Promise<Features | undefined> =>
    new Promise((resolve, reject) => {
      worker.onmessage = ({ data }: MessageEvent<WorkerReply>) =>
        data.problem === undefined ? resolve(data.features) : reject(new Error(data.problem));
      worker.onerror = () => reject(new WorkerUnavailable());
      worker.postMessage(request, transfer);
    });
  try {
    await ask({ type: 'start', spec });
    for (const piece of pieces(sound, WORKER_FRAMES, options)) {
      const samples = piece.slice();
      await ask({ type: 'samples', samples }, [samples.buffer]);
    }
    return (await ask({ type: 'finish' }))!;
  } finally {
    worker.terminate();
  }
}

/** The features of one output, named as `[library:]plugin[:output]`. */
export async function analyse(sound: Sound, name: string, options: AnalysisOptions = {}): Promise<Features> {
  const { key, output } = plugins.findOutput(name);
  const { samples, channels, sampleRate } = sound;
  const parameters = { ...options.parameters?.[key.split(':')[1]!] };
  const spec: ExtractionSpec = { output: `${key}:${output}`, parameters, channels, sampleRate };
  if (!fingerprints.has(samples)) fingerprints.set(samples, fingerprint(samples));
  const cacheKey = JSON.stringify([await fingerprints.get(samples), spec]);
  options.signal?.throwIfAborted();
  const known = cache.get(cacheKey);
  if (known) return remember(cacheKey, known);
  // A class that the page registered cannot be sent to a Worker, and some pages may not start one.
  if (isBuiltIn(key) && typeof Worker !== 'undefined') {
    try {
      return remember(cacheKey, await inWorker(sound, spec, options));
    } catch (error) {
      if (!(error instanceof WorkerUnavailable)) throw error;
    }
  }
  return remember(cacheKey, await inThread(sound, spec, options));
}
