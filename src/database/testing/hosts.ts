/** A run's databases in each place that they can be, the mailbox with a real second thread. */

import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MessageChannel, Worker } from 'node:worker_threads';
import { build } from 'vite';
import { afterAll, onTestFinished } from 'vitest';
import { ThreadGateway } from '../../cli/gateway/thread-gateway.ts';
import { mailboxDatabases } from '../mailbox/mailbox-client.ts';
import { Mailbox } from '../mailbox/mailbox.ts';
import { inThreadDatabases } from '../sqlite/in-thread.ts';
import { loadSqlite } from '../sqlite/sqlite.ts';
import { sqliteWasm } from '../sqlite/wasm.ts';

const PATIENT_MS = 50_000;

const ENTRIES = {
  mailbox: fileURLToPath(new URL('mailbox-thread.ts', import.meta.url)),
  gateway: fileURLToPath(new URL('../../cli/gateway/thread.ts', import.meta.url)),
};
/** Inside the project, so that the drivers are found and need not be bundled. */
const FOLDER = resolve('.cache', `threads-${randomUUID()}`);

let building: Promise<unknown> | undefined;
let thread: Promise<Worker> | undefined;
afterAll(async () => {
  await (await thread)?.terminate();
  rmSync(FOLDER, { recursive: true, force: true });
});

async function script(name: keyof typeof ENTRIES) {
  await (building ??= build({
    configFile: false,
    logLevel: 'silent',
    publicDir: false,
    ssr: { noExternal: ['sql.js'] },
    build: { ssr: true, outDir: FOLDER, rolldownOptions: { input: ENTRIES } },
  }));
  return join(FOLDER, `${name}.js`);
}

const startThread = async () => new Worker(await script('mailbox'));

/** With `allowed` hosts, the run has a gateway. */
export async function inThread({ limitMs = PATIENT_MS, connectMs = PATIENT_MS, allowed = undefined } = {}) {
  const gateway = allowed && new ThreadGateway(allowed, await script('gateway'));
  const saved = [];
  const sqlite = await loadSqlite(await sqliteWasm());
  const databases = inThreadDatabases(sqlite, {
    onFile: (path, bytes) => saved.push({ path, bytes }),
    limitMs,
    connectMs,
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
  allowed = undefined,
} = {}) {
  const saved = [];
  const buffer = Mailbox.allocate(ringBytes);
  const { port1, port2: port } = new MessageChannel();
  const request = { wasm: await sqliteWasm(), buffer, port, limits: { backgroundMs, blockingMs: limitMs } };
  (await (thread ??= startThread())).postMessage({ ...request, allowed, withoutWaitAsync }, [port]);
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
