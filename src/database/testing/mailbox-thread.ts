import { parentPort } from 'node:worker_threads';
import { RunGateway } from '../../cli/gateway/run-gateway.ts';
import { MailboxServer } from '../mailbox/mailbox-server.ts';
import { loadSqlite } from '../sqlite/sqlite.ts';

parentPort.on('message', async ({ wasm, buffer, port, limits, allowed, withoutWaitAsync }) => {
  const sqlite = await loadSqlite(wasm);
  const { waitAsync } = Atomics;
  if (withoutWaitAsync) Atomics.waitAsync = undefined;
  port.postMessage('ready');
  const onFile = (path, bytes) => port.postMessage({ path, bytes }, [bytes.buffer]);
  await new MailboxServer(buffer, sqlite, { onFile, gateway: allowed && new RunGateway(allowed), ...limits }).serve();
  Atomics.waitAsync = waitAsync;
  port.postMessage('closed');
});
