/** Runs one extraction, answering each request in turn. */

import { messageOf } from '../format/diagnostic.ts';
import { Extraction, type ExtractionSpec, type Features } from './vamp/extraction.ts';

export type WorkerRequest =
  { type: 'start'; spec: ExtractionSpec } | { type: 'samples'; samples: Float32Array } | { type: 'finish' };

export interface WorkerReply {
  features?: Features;
  problem?: string;
}

let extraction: Extraction | undefined;

function answer(request: WorkerRequest): WorkerReply {
  if (request.type === 'start') extraction = new Extraction(request.spec);
  else if (request.type === 'samples') extraction?.push(request.samples);
  else return { features: extraction?.finish() };
  return {};
}

self.onmessage = ({ data }: MessageEvent<WorkerRequest>) => {
  try {
    const reply = answer(data);
    const transfer = reply.features ? [reply.features.times.buffer, reply.features.values.buffer] : [];
    self.postMessage(reply, { transfer });
  } catch (error) {
    self.postMessage({ problem: messageOf(error) } satisfies WorkerReply);
  }
};
