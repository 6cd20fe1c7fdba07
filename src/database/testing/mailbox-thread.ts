import { parentPort } from 'node:worker_threads';
import { HttpGateway } from '../http-gateway.ts';
import { MailboxServer } from '../mailbox-server.ts';
import { loadSqlite } from '../sqlite.ts';

parentPort.on('message', async ({ wasm, buffer, port, limits, address, withoutWaitAsync }) => {
  const sqlite = await loadSqlite(wasm);
  const { waitAsync } = Atomics;
  if (withoutWaitAsync) Atomics.waitAsync = undefined;
  port.postMessage('ready');
  const onFile = (path, bytes) => port.postMessage({ path, bytes }, [bytes.buffer]);
  await new MailboxServer(buffer, sqlite, { onFile, gateway: address && new HttpGateway(address), ...limits }).serve();
  Atomics.waitAsync = waitAsync;
  port.postMessage('closed');
});
