import * as fs from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Disk } from '../../project/storage/disk.ts';
import { LocalServer, TOKEN_HEADER } from '../../project/storage/local-server.ts';
import { Folder } from '../files/folder.ts';
import { openToServe } from '../files/open-project.ts';
import { temporaryFolder } from '../testing/folders.ts';
import { startServer } from './server.ts';
import files from './services/files.ts';

const bytes = (text: string) => new TextEncoder().encode(text);
const text = (data?: Uint8Array) => data && new TextDecoder().decode(data);

async function serve(target = 'project') {
  const root = temporaryFolder(
    {
      'site/index.html': '<head></head>',
      'secret.txt': 'secret',
      'project/a.csd': 'a',
      'project/b.csd': 'b',
      'project/media/é 1.wav': 'sound',
      'project/.git/config': '',
    },
    onTestFinished,
  );
  const services = new Map([['files', files.start({ opened: openToServe(join(root, target)) })]]);
  const server = await startServer(new Folder(join(root, 'site')), 0, services);
  const url = new URL(server.url);
  const token = url.searchParams.get('token');
  const disk = new Disk(new LocalServer(url.origin, token, ['files']));
  const changes = [];
  disk.changes.subscribe((change) => changes.push(change));
  onTestFinished(() => (disk.close(), server.close()));
  /** Unlike `fetch`, this sends a path and a host exactly as they are given. */
  const send = (path: string, headers = {}, method = 'GET') =>
    new Promise((resolve, reject) => {
      const options = { host: url.hostname, port: url.port, path, method, headers };
      request(options, async (response) => {
        resolve({ status: response.statusCode, headers: response.headers, body: (await response.toArray()).join('') });
      })
        .on('error', reject)
        .end();
    });
  const at = (path: string) => join(root, 'project', path);
  return { root, url, server, disk, changes, send, at, key: { [TOKEN_HEADER]: token } };
}

describe('the local server', () => {
  it('compresses text for those who take it, and follows a file that changes', async () => {
    const { root, url, send } = await serve();
    for (const word of ['one ', 'two ']) {
      fs.writeFileSync(join(root, 'site/a.js'), word.repeat(1000));
      for (const [offer, encoding] of [
        ['gzip, deflate, br', 'br'],
        ['br;q=0, gzip', 'gzip'],
        ['identity', null],
      ]) {
        const response = await fetch(new URL('a.js', url), { headers: { 'Accept-Encoding': offer } });
        expect(response.headers.get('Content-Encoding')).toBe(encoding);
        expect(Number(response.headers.get('Content-Length')) < 100).toBe(encoding !== null);
        expect(await response.text()).toBe(word.repeat(1000));
      }
    }
    expect((await send('/a.js')).body).toBe('two '.repeat(1000));
  });

  it('serves an isolated page on loopback, without the token in it', async () => {
    const { url, send, key } = await serve();
    const { headers, body } = await send('/');
    expect(url.hostname).toBe('127.0.0.1');
    expect(headers['cross-origin-opener-policy']).toBe('same-origin');
    expect(headers['cross-origin-embedder-policy']).toBe('require-corp');
    expect(body).toContain('content="files"');
    expect(body).not.toContain(key[TOKEN_HEADER]);
  });

  it('checks the host, the origin and the token', async () => {
    const { url, send, key } = await serve();
    const status = async (headers, path = '/api/files') => (await send(path, headers)).status;
    expect(await status({ ...key, origin: url.origin })).toBe(200);
    expect(await status({})).toBe(403);
    expect(await status((await serve()).key)).toBe(403);
    for (const origin of ['null', 'http://other.test', 'http://127.0.0.1:1']) {
      expect(await status({ ...key, origin })).toBe(403);
    }
    for (const host of ['other.test', 'localhost.other.test']) {
      expect([await status({ ...key, host }), await status({ host }, '/')]).toEqual([403, 403]);
    }
    expect(await status({}, '/%')).toBe(400);
  });

  it('stays inside the opened folder, whatever the path or link', async () => {
    const { root, send, key, at, disk } = await serve();
    fs.symlinkSync('../secret.txt', at('link.txt'));
    fs.symlinkSync('..', at('up'));
    fs.symlinkSync('../new.txt', at('dangling'));
    fs.symlinkSync('..', at('media/loop'));
    fs.symlinkSync('a.csd', at('alias.txt'));
    const outside = ['../secret.txt', '..\\secret.txt', join(root, 'secret.txt'), 'link.txt', 'up/secret.txt'];
    for (const path of [...outside, 'up/new.txt', 'dangling', '.git/config', '.env', 'a/.b/c', 'a\0', '']) {
      for (const method of ['GET', 'PUT', 'DELETE']) {
        expect((await send(`/api/file?path=${encodeURIComponent(path)}`, key, method)).status, path).toBe(403);
      }
    }
    for (const path of ['/../secret.txt', '/..%2fsecret.txt', '/%2e%2e%5csecret.txt', `/${root}/secret.txt`]) {
      expect((await send(path)).status).toBe(404);
    }
    expect(fs.readdirSync(root).sort()).toEqual(['project', 'secret.txt', 'site']);
    expect(fs.readFileSync(join(root, 'secret.txt'), 'utf8')).toBe('secret');
    expect((await disk.load()).files.paths().sort()).toEqual(['a.csd', 'alias.txt', 'b.csd', 'media/é 1.wav']);
  });
});

describe('a folder on disk', () => {
  it('opens the named file, and saves by replacing a file whole', async () => {
    const { disk, at, changes } = await serve('project/b.csd');
    fs.chmodSync(at('b.csd'), 0o640);
    expect(await disk.load()).toMatchObject({ name: 'b', main: 'b.csd', skipped: [] });
    const reader = fs.openSync(at('b.csd'), 'r');
    const writes = [disk.write('b.csd', bytes('1')), disk.write('b.csd', bytes('2')), disk.write('x/y.db', bytes(''))];
    expect(await Promise.all([...writes, disk.write('media/é 1.wav', undefined)])).toEqual(Array(4).fill('saved'));
    expect([fs.readFileSync(reader, 'utf8'), fs.readFileSync(at('b.csd'), 'utf8')]).toEqual(['b', '2']);
    fs.closeSync(reader);
    expect(fs.statSync(at('b.csd')).mode & 0o777).toBe(0o640);
    expect(fs.readdirSync(at('')).sort()).toEqual(['.git', 'a.csd', 'b.csd', 'x']);
    await disk.refresh();
    expect(changes).toEqual([]);
    await expect(disk.write('a.csd/inside', bytes(''))).rejects.toThrow('is a file');
  });

  it('reports outside changes by itself, but not a mere touch', async () => {
    const { disk, at, changes, server } = await serve();
    await disk.load();
    fs.utimesSync(at('media/é 1.wav'), 1, 1);
    fs.writeFileSync(at('a.csd'), 'edited');
    fs.writeFileSync(at('new.txt'), 'new');
    fs.rmSync(at('b.csd'));
    await expect
      .poll(() => Object.fromEntries(changes.map((change) => [change.path, text(change.bytes) ?? null])), {
        timeout: 20_000,
      })
      .toEqual({ 'a.csd': 'edited', 'new.txt': 'new', 'b.csd': null });
    for (const change of changes) change.accept();
    expect(await disk.write('a.csd', bytes('next'))).toBe('saved');
    await server.close();
    await expect(disk.write('a.csd', bytes('lost'))).rejects.toThrow('not running');
  });

  it('never overwrites a change that the page has not taken, unless forced', async () => {
    const { disk, at, changes } = await serve();
    await disk.load();
    fs.writeFileSync(at('a.csd'), 'theirs');
    fs.writeFileSync(at('b.csd'), 'b');
    expect(await disk.write('a.csd', bytes('mine'))).toBe('conflict');
    expect(await disk.write('a.csd', undefined)).toBe('conflict');
    expect(text(changes[0].bytes)).toBe('theirs');
    expect(fs.readFileSync(at('a.csd'), 'utf8')).toBe('theirs');
    expect(await disk.write('a.csd', bytes('mine'), { force: true })).toBe('saved');
    expect(await disk.write('b.csd', bytes('only touched'))).toBe('saved');
    expect(fs.readFileSync(at('a.csd'), 'utf8')).toBe('mine');
  });
});
