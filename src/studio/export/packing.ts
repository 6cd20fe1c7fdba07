import { outputSteps, type Output, type OutputStep } from '../../project/export/output.ts';

/** Small files go over together, since each message costs as much as packing one. */
const [BATCH_BYTES, BATCH_STEPS] = [2 ** 21, 200];

/** Makes an export's file in a Worker. The project goes over a piece at a time, so the page is never held up. */
export async function pack(output: Output, signal: AbortSignal, onProgress: (done: number) => void): Promise<Blob> {
  signal.throwIfAborted();
  const worker = new Worker(new URL('./packing-worker.ts', import.meta.url), { type: 'module', name: 'export' });
  const stopped = new Promise<never>((_, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason as Error));
    worker.onerror = ({ message }) =>
      reject(new Error(`The export could not be packed: ${message || 'reload the studio and try again'}`));
  });
  const parts: Blob[] = [];
  let [batch, buffers, size]: [OutputStep[], ArrayBuffer[], number] = [[], [], 0];
  const send = async (): Promise<void> => {
    const answer = new Promise<MessageEvent<Blob>>((resolve) => (worker.onmessage = resolve));
    worker.postMessage(batch, buffers);
    [batch, buffers, size] = [[], [], 0];
    parts.push((await Promise.race([stopped, answer])).data);
  };
  try {
    for (const [step, done] of outputSteps(output)) {
      if ('bytes' in step) {
        // A view would take the whole of its file along.
        const bytes = new Uint8Array(step.bytes);
        batch.push({ ...step, bytes });
        buffers.push(bytes.buffer);
        size += bytes.length;
      } else batch.push(step);
      if (size < BATCH_BYTES && batch.length < BATCH_STEPS) continue;
      await send();
      onProgress(done);
    }
    await send();
    return new Blob(parts);
  } finally {
    worker.terminate();
  }
}
