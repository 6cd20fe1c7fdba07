/** A run's databases in each place that they can be, the mailbox with a real second thread. */

import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { MessageChannel, Worker } from 'node:worker_threads';
import { build } from 'vite';
import { afterAll, onTestFinished } from 'vitest';
import { inThreadDatabases } from '../in-thread.ts';
import { mailboxDatabases } from '../mailbox-client.ts';
import { Mailbox } from '../mailbox.ts';
import { loadSqlite } from '../sqlite.ts';
import { sqliteWasm } from '../wasm.ts';

const PATIENT_MS = 50_000;

let thread: Promise<Worker> | undefined;
afterAll(async () => void (await (await thread)?.terminate()));

async function startThread() {
  const { output } = await build({
    configFile: false,
    logLevel: 'silent',
    ssr: { noExternal: true },
    build: {
      ssr: fileURLToPath(new URL('mailbox-thread.ts', import.meta.url)),
      write: false,
      rolldownOptions: { output: { format: 'cjs' } },
    },
  });
  return new Worker(output[0].code, { eval: true });
}

export async function inThread({ limitMs = PATIENT_MS, gateway = undefined } = {}) {
  const saved = [];
  const sqlite = await loadSqlite(await sqliteWasm());
  const databases = inThreadDatabases(sqlite, {
    onFile: (path, bytes) => saved.push({ path, bytes }),
    limitMs,
    gateway,
  });
  const close = async () => databases.close();
  onTestFinished(close);
  return { databases, saved, close };
}

export async function behindMailbox({
  limitMs = PATIENT_MS,
  backgroundMs = limitMs,
  ringBytes = undefined,
  withoutWaitAsync = false,
  address = undefined,
} = {}) {
  const saved = [];
  const buffer = Mailbox.allocate(ringBytes);
  const { port1, port2: port } = new MessageChannel();
  const request = { wasm: await sqliteWasm(), buffer, port, limits: { backgroundMs, blockingMs: limitMs } };
  (await (thread ??= startThread())).postMessage({ ...request, address, withoutWaitAsync }, [port]);
  await once(port1, 'message');
  const closed = new Promise((resolve) => {
    port1.on('message', (event) => (event === 'closed' ? resolve(port1.close()) : saved.push(event)));
  });
  const databases = mailboxDatabases(buffer, limitMs);
  const close = async () => {
    databases.close();
    await closed;
  };
  onTestFinished(close);
  return { databases, saved, close, buffer };
}
