/** Writes one export, answering each batch of steps with the bytes that they give. */

import { OutputWriter, type OutputStep } from '../../project/export/output.ts';

const writer = new OutputWriter();

self.onmessage = ({ data }: MessageEvent<OutputStep[]>) => {
  self.postMessage(new Blob(data.flatMap((step) => [...writer.take(step)]) as BlobPart[]));
};
