import { expect, onTestFinished, test } from 'vitest';
import { HttpGateway } from '../../database/gateway/http-gateway.ts';
import { Ask, Packet } from '../../database/packet.ts';
import { TOKEN_HEADER, TOKEN_PARAMETER } from '../../project/storage/local-server.ts';
import { Arguments } from '../arguments/command.ts';
import { Folder } from '../files/folder.ts';
import { startServer } from '../server/server.ts';
import service from '../server/services/database.ts';
import { temporaryFolder } from '../testing/folders.ts';
import { allowedHosts, findAllowed } from './hosts.ts';
import { findStatements } from './statements.ts';
import { freePort } from './testing/servers.ts';

const allowing = (...hosts) => new Arguments([], new Map([['allow-db', hosts]]));

test('a host is allowed by its name as written, and on any port unless one is given', () => {
  const allowed = allowedHosts(allowing('DB.example', '127.0.0.1:5432', '[::1]:3306'));
  const verdicts = [
    ['db.example', 1],
    ['127.0.0.1', 5432],
    ['::1', 3306],
    ['127.0.0.1', 5433],
    ['localhost', 5432],
    ['db.example.org', 1],
  ].map(([name, port]) => findAllowed({ name, port }, allowed) !== undefined);
  expect(verdicts).toEqual([true, true, true, false, false, false]);
  for (const bad of ['', '*', '/run/db', 'a:0', 'a:70000', 'a,b', 'postgres://me:secret@a']) {
    expect(() => allowedHosts(allowing(bad))).toThrow('takes a host and perhaps a port');
  }
});

test('a server on another machine must prove who it is, unless it is excused', () => {
  const options = new Map([
    ['allow-db', ['db.example', '127.example', 'localhost', '127.0.0.1', '::1']],
    ['allow-insecure-db', ['db.example:3306']],
  ]);
  const allowed = allowedHosts(new Arguments([], options));
  const verified = (name, port = 5432) => findAllowed({ name, port }, allowed).verified;
  expect(['db.example', '127.example'].map((name) => verified(name))).toEqual([true, true]);
  expect(['localhost', '127.0.0.1', '::1'].map((name) => verified(name))).toEqual([false, false, false]);
  expect(verified('db.example', 3306)).toBe(false);
});

test.each([
  ['postgresql', ["SELECT ';', \"a;\", E'\\';', '\\'", 'DO $x$ BEGIN; $$; END $x$', 'SELECT a$b$ /* /* ; */ ; */ + 1']],
  ['postgresql', ['CREATE FUNCTION f() BEGIN ATOMIC SELECT CASE WHEN a THEN 1 END; END', 'CREATE RULE r DO (a; b)']],
  ['mysql', ["SELECT '\\';', \"a;\", `b;`", 'SELECT 1--1', '/*!40101 SET a = 1 */', 'SELECT 1 # ;\n + 1']],
])('statements are told apart in %s', (type, statements) => {
  const sql = `; -- ;\n${statements.join(';; ')}; /* the end */`;
  expect(findStatements(sql, type).map(({ from, to }) => sql.slice(from, to))).toEqual(statements);
});

test('the gateway answers only the studio that holds the token, and only for allowed hosts', async () => {
  expect(service.start({ args: allowing() })).toBeUndefined();
  const host = `127.0.0.1:${await freePort()}`;
  const site = new Folder(temporaryFolder({}, onTestFinished));
  const server = await startServer(site, 0, new Map([['database', service.start({ args: allowing(host) })]]));
  onTestFinished(() => server.close());
  const token = { [TOKEN_HEADER]: new URL(server.url).searchParams.get(TOKEN_PARAMETER) };
  const connect = async (headers, to = host) => {
    const request = new Packet();
    request.reset(Ask.connect);
    for (const text of ['postgresql', to, 'music', 'player', 'secret']) request.appendText(text);
    const gateway = new HttpGateway({ url: new URL('api/database', server.url).href, headers });
    onTestFinished(() => gateway.close());
    return new Packet().load(await gateway.ask(request, 15_000)).text();
  };
  expect(await connect(token)).toBe(`PostgreSQL at ${host}: nothing is listening there`);
  expect(await connect(token, `127.0.0.1:${await freePort()}`)).toContain('is not allowed');
  await expect(connect({})).rejects.toThrow('it holds the key');
  await expect(connect({ ...token, origin: 'http://localhost:1' })).rejects.toThrow('Only the studio');
});
