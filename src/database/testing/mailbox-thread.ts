import { parentPort } from 'node:worker_threads';
import { serveMailbox } from '../mailbox-server.ts';
import { loadSqlite } from '../sqlite.ts';

parentPort.on('message', async ({ wasm, buffer, port, limits, withoutWaitAsync }) => {
  const sqlite = await loadSqlite(wasm);
  const { waitAsync } = Atomics;
  if (withoutWaitAsync) Atomics.waitAsync = undefined;
  port.postMessage('ready');
  await serveMailbox(buffer, sqlite, (path, bytes) => port.postMessage({ path, bytes }, [bytes.buffer]), limits);
  Atomics.waitAsync = waitAsync;
  port.postMessage('closed');
});
