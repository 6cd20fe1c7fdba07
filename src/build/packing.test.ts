import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { Section } from '../format/wasm-encoding.ts';
import { unpackWasm } from '../format/wasm-packing.ts';
import { Reader, readSections } from './csound/wasm-reader.ts';
import { packWasm } from './packing.ts';

// SQLite has no padding and no names to lose. The browser's tests play both Csounds from their packed files.
const module = readFileSync('node_modules/sql.js/dist/sql-wasm-browser.wasm');
const packed = packWasm(module);
const unpack = async (bytes) => Buffer.from(await unpackWasm(new Uint8Array(bytes).buffer));

test('a module comes back byte for byte, from less than gzip makes of it', async () => {
  expect((await unpack(packed)).equals(module)).toBe(true);
  expect(packed.length).toBeLessThan(0.95 * gzipSync(module).length);
});

test('padded numbers are shortened, and long instructions are kept whole', async () => {
  const table = [0x0e, 0xac, 0x02, ...Array(301).fill(0)];
  const around = (...code) => [0, 0x02, 0x40, ...code, ...table, 0x0b, 0x0b];
  const body = around(0x41, 0xff, 0xff, 0xff, 0xff, 0x7f, 0x28, 2, 0x88, 0x80, 0x80, 0x80, 0);
  const sized = (bytes) => [(bytes.length & 127) | 128, bytes.length >> 7, ...bytes];
  const given = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, Section.code, ...sized([1, ...sized(body)]));
  const code = new Reader(readSections(await unpack(packWasm(given)))[0].body);
  expect(code.list(() => [...code.sized()])).toEqual([around(0x41, 0x7f, 0x28, 2, 8)]);
});

test('a plain module passes, and one that is cut short is refused', async () => {
  expect((await unpack(module)).equals(module)).toBe(true);
  await expect(unpack(packed.subarray(0, 100_000))).rejects.toThrow();
  await expect(unpack(gzipSync(gunzipSync(packed).subarray(0, 2000)))).rejects.toThrow('damaged');
});
