import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dateToTimetag, fromBuffer, toBuffer } from 'osc-min';
import { expect, onTestFinished, test } from 'vitest';
import { OscGateway } from '../../audio/osc/gateway.ts';
import { batchOf, packetsIn } from '../../engine/opcodes/osc/testing/batches.ts';
import { desktopTest, runCsound } from '../../engine/testing/desktop.ts';
import { csd, play } from '../../engine/testing/index.ts';
import { LocalServer } from '../../project/storage/local-server.ts';
import { parseArguments } from '../arguments/command.ts';
import { Folder } from '../files/folder.ts';
import { carryOut } from '../jobs/engine-job.ts';
import { startServer } from '../server/server.ts';
import service from '../server/services/osc.ts';
import { temporaryFolder } from '../testing/folders.ts';
import { freeUdpPort, udpPeer } from '../testing/udp.ts';
import { ALLOW_OSC, allowedEndpoints } from './allowed.ts';
import { bindingsFor } from './udp.ts';

const argumentsFor = (...allowed: unknown[]) =>
  parseArguments(
    allowed.flatMap((each) => ['--allow-osc', String(each)]),
    ALLOW_OSC,
  );

/** A server with the flag, and a page's gateway to it. */
async function serve(...allowed: unknown[]) {
  const running = service.start({ args: argumentsFor(...allowed), opened: undefined });
  const started = await startServer(new Folder(temporaryFolder({}, onTestFinished)), 0, new Map([['osc', running]]));
  onTestFinished(() => started.close());
  const url = new URL(started.url);
  const server = new LocalServer(`${url.origin}/`, url.searchParams.get('token'), ['osc']);
  const gateway = new OscGateway((...request) => server.call(...request));
  const endpoints = await gateway.endpoints();
  const client = {
    heard: [] as string[],
    told: [] as string[],
    hear: (batch: Uint8Array) => void client.heard.push(...packetsIn(batch).map(({ bytes }) => addressOf(bytes))),
    tell: (problem: string) => void client.told.push(problem),
  };
  return { server, gateway, endpoints, client };
}

function addressOf(bytes: Uint8Array): string {
  const packet = fromBuffer(bytes);
  return packet.oscType === 'bundle' ? packet.elements[0].address : packet.address;
}

async function isFree(port: number): Promise<boolean> {
  const socket = createSocket('udp4').bind(port, '127.0.0.1');
  return once(socket, 'listening')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.close());
}

test('the flag takes a port, on loopback unless a host is named', () => {
  expect(allowedEndpoints(argumentsFor(9000, 'localhost:1', 'Tablet.local:65535'))).toEqual([
    { host: '127.0.0.1', port: 9000 },
    { host: '127.0.0.1', port: 1 },
    { host: 'tablet.local', port: 65535 },
  ]);
  for (const wrong of ['0', '65536', 'tablet', 'tablet:', ':9000', '9000.5', '[::1]:9000', 'a b:9000'])
    expect(() => allowedEndpoints(argumentsFor(wrong))).toThrow('--allow-osc takes a port');
  expect(service.start({ args: argumentsFor(), opened: undefined })).toBeUndefined();
});

test('a port is opened beyond loopback only for a named host, and then only that host is heard', () => {
  const own = ['127.0.0.1', '192.0.2.1'];
  expect(bindingsFor(['127.0.0.1', '127.0.0.1'], own)).toEqual([{ address: '127.0.0.1' }]);
  expect(bindingsFor(['192.0.2.1'], own)).toEqual([{ address: '192.0.2.1' }]);
  expect(bindingsFor(['192.0.2.7'], own)).toEqual([{ address: '0.0.0.0', senders: ['192.0.2.7'] }]);
  expect(bindingsFor(['192.0.2.7', '0.0.0.0'], own)).toEqual([{ address: '0.0.0.0' }]);
});

test('the routes need the token and the origin, and reach only the allowed ports with well-formed OSC', async () => {
  const [allowed, other] = [await udpPeer(onTestFinished), await udpPeer(onTestFinished)];
  const { server, gateway, client } = await serve(allowed.port);
  const body = batchOf(allowed.port, [toBuffer('/stranger')], 1);
  for (const headers of [{}, { 'x-savoy-token': server.token, origin: 'null' }]) {
    expect((await fetch(`${server.url}api/osc`, { method: 'POST', headers, body })).status).toBe(403);
    expect((await fetch(`${server.url}api/osc?ports=${allowed.port}`, { headers })).status).toBe(403);
  }
  await expect(server.call('osc', { ports: `${other.port}` })).rejects.toThrow(`--allow-osc ${other.port}`);
  for (const endpoint of [0, 1, 2]) gateway.send(client, batchOf(other.port, [toBuffer('/astray')], endpoint));
  gateway.send(client, batchOf(allowed.port, [Buffer.from('not OSC'), toBuffer('/one'), toBuffer('/two')], 1));
  await expect.poll(() => allowed.received.map(addressOf)).toEqual(['/one', '/two']);
  await expect.poll(() => client.told.join()).toMatch(/is not allowed.*not well-formed/);
  expect(other.received).toEqual([]);

  gateway.listen(client, [allowed.port]);
  await expect.poll(() => client.told.at(-1)).toContain('another program is listening');
});

test('a port is held only while it is listened to, and gives neither echoes nor noise nor early bundles', async () => {
  const [port, peer] = [await freeUdpPort(), await udpPeer(onTestFinished)];
  const { gateway, client } = await serve(port);
  expect(await isFree(port)).toBe(true);
  gateway.listen(client, [port]);
  await expect.poll(() => (peer.send(port, toBuffer('/hello')), client.heard.length)).toBeGreaterThan(0);
  gateway.send(client, batchOf(port, [toBuffer('/echo')], 1));
  peer.send(port, toBuffer({ timetag: dateToTimetag(new Date(Date.now() + 300)), elements: ['/later'] }));
  peer.send(port, Buffer.from('noise'));
  peer.send(port, toBuffer({ address: '/now', args: [new Uint8Array(60_000)] }));
  await expect.poll(() => client.heard.filter((address) => address !== '/hello')).toEqual(['/now', '/later']);
  gateway.listen(client, []);
  await expect.poll(() => isFree(port)).toBe(true);
  expect(client.told).toEqual([]);
});

desktopTest('an instrument and desktop Csound hear each other', async () => {
  const [ours, theirs] = [await freeUdpPort(), await freeUdpPort()];
  const { gateway, endpoints, client } = await serve(ours, theirs);
  const values = 'kI, kF, kD, kH, Stext';
  const declared = `${['kI', 'kF', 'kD', 'kH', 'kCount'].map((name) => `${name} init 0`).join('\n')}\nStext init ""`;
  const folder = temporaryFolder({}, onTestFinished);
  // It doubles what it is asked, and answers with each of its two senders.
  const answering = `giPort OSCinit ${theirs}
    giTable ftgen 1, 0, 2, -2, 0
    instr 1
      ${declared}
      kGot OSClisten giPort, "ask", "ifdhsG", ${values}, 1
      kCount += kGot
      if kCount > 0 then
        OSCsend kCount, "127.0.0.1", ${ours}, "/answer", "ifdhsG", 2 * kI, 2 * kF, 2 * kD, 2 * kH, Stext, 1
        OSCsend_lo kCount, "127.0.0.1", ${ours}, "/count", "i", kCount
      endif
      if kCount > 0 || rtclock:k() > 30 then
        event "e", 0, 0
      endif
    endin`;
  writeFileSync(join(folder, 'a.csd'), csd(answering));
  const run = await play(
    csd(`giPort OSCinit ${ours}
      giFrom ftgen 1, 0, 2, -2, 0.25, 0.75
      giTo ftgen 2, 0, 2, -2, 0
      instr 1
        ${declared}
        OSCsend timeinstk(), "localhost", ${theirs}, "ask", "ifdhsG", -3, 0.25, 0.1, 2^40, "né", 1
        kGot OSClisten giPort, "/answer", "ifdhsG", ${values}, 2
        kGot OSClisten giPort, "/count", "f", kCount
        chnsetks sprintfk("%d %.2f %.17g %.0f %s %d", ${values}, min(kCount, 1)), "heard"
      endin`),
    { osc: endpoints },
  );
  let isHeard = false;
  client.hear = (batch) => void ((isHeard = true), run.send({ type: 'osc', batch }));
  run.performance.subscribe((event) => event.type === 'osc' && gateway.send(client, event.batch));
  gateway.listen(client, run.eventsOf('oscPorts')[0].ports);
  // Probing the port by binding it could take it from the server.
  const peer = await udpPeer(onTestFinished);
  await expect.poll(() => (peer.send(ours, toBuffer('/ready')), isHeard)).toBe(true);
  const desktop = runCsound(['-n', '-d', '-m0', 'a.csd'], /errors in performance/, folder);
  await expect
    .poll(() => run.step().channel('heard'), { timeout: 30_000 })
    .toBe(`-6 0.50 0.20000000000000001 ${2 ** 41} né 1`);
  expect([run.table(2), run.diagnostics, client.told]).toEqual([[0.25, 0.75], [], []]);
  await desktop;
});

test('a render with the flag keeps to the clock, and sends and hears over UDP', async () => {
  const [port, peer] = [await freeUdpPort(), await udpPeer(onTestFinished)];
  const text = csd(
    `giPort OSCinit ${port}
    instr 1
      kLevel init 0
      kGot OSClisten giPort, "/level", "f", kLevel
      OSCsend kLevel, "localhost", ${peer.port}, "/heard", "f", kLevel
      out a(kLevel), a(0)
      if kLevel > 0 && timeinsts() > 0.3 then
        event "e", 0, 0
      endif
    endin`,
    { score: 'i1 0 30' },
  );
  const file = join(temporaryFolder({ 'a.csd': text }, onTestFinished), 'a.csd');
  let began = 0;
  const print = (lines: string[]) => {
    if (!lines.includes(`Listening for OSC on port ${port}`)) return;
    began = performance.now();
    peer.send(port, toBuffer({ address: '/level', args: [0.25] }));
  };
  const osc = allowedEndpoints(argumentsFor(port, peer.port));
  let peak = 0;
  const sound = ({ channels }) => (peak = channels[0].reduce((a, b) => Math.max(a, b), peak));
  const { diagnostics } = await carryOut(
    { file, options: {}, isRender: true, osc },
    { print, progress: () => 0, sound },
  );
  expect([peak, diagnostics, await isFree(port)]).toEqual([0.25, [], true]);
  expect(performance.now() - began).toBeGreaterThan(200);
  await expect.poll(() => peer.received.map((packet) => fromBuffer(packet).args[0].value)).toEqual([0, 0.25]);
});
