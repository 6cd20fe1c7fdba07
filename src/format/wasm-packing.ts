/**
 * The form in which WebAssembly is downloaded: gzip, over instructions whose operands have been sorted into streams of
 * their own kind. That is a sixth smaller than gzip alone, and needs nothing of the server. src/build/packing.ts makes it.
 *
 * Inside the gzip come the module's length and each stream's, as 32-bit words, and then the streams.
 */

/** `raw` holds all that is not an instruction. `lengths` gives, in turn, the bytes of such a run and of the code after it. */
export const Stream = { lengths: 0, raw: 1, codes: 2, locals: 3, constants: 4, offsets: 5, calls: 6, others: 7 };
export const STREAM_COUNT = 8;

/** The operands of an instruction are nothing, one number in a stream, a place in memory, or counted bytes in `others`. */
export const Operands = { none: -1, memory: -2, counted: -3 };

const RANGES: [first: number, last: number, operands: number][] = [
  [0x00, 0x01, Operands.none], // unreachable, nop
  [0x02, 0x04, Stream.codes], // block, loop, if
  [0x05, 0x05, Operands.none], // else
  [0x0b, 0x0b, Operands.none], // end
  [0x0c, 0x0d, Stream.codes], // branches
  [0x0f, 0x0f, Operands.none], // return
  [0x10, 0x10, Stream.calls],
  [0x1a, 0x1b, Operands.none], // drop, select
  [0x20, 0x22, Stream.locals],
  [0x23, 0x24, Stream.codes], // globals
  [0x28, 0x3e, Operands.memory],
  [0x41, 0x41, Stream.constants],
  [0x42, 0x42, Stream.codes], // i64.const
  [0x45, 0xc4, Operands.none], // arithmetic
];

export const OPERANDS_OF = Int8Array.from(
  { length: 256 },
  (_, code) => RANGES.find(([first, last]) => code >= first && code <= last)?.[2] ?? Operands.counted,
);

const GZIP_MAGIC = 0x1f;

function interleave(streams: Uint8Array): ArrayBuffer {
  const header = new DataView(streams.buffer);
  const module = new Uint8Array(header.getUint32(0, true));
  const places = new Int32Array(STREAM_COUNT).fill(4 * (STREAM_COUNT + 1));
  for (let i = 1; i < STREAM_COUNT; i++) places[i] = places[i - 1]! + header.getUint32(4 * i, true);
  const readLength = (): number => {
    for (let value = 0, shift = 0; ; shift += 7) {
      const byte = streams[places[Stream.lengths]!++] ?? 0;
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  };
  for (let at = 0; at < module.length;) {
    const [raw, code] = [readLength(), readLength()];
    if (raw + code <= 0) throw new Error('The WebAssembly that was downloaded is damaged');
    module.set(streams.subarray(places[Stream.raw], (places[Stream.raw]! += raw)), at);
    copyCode(streams, places, module, at + raw, (at += raw + code));
  }
  return module.buffer;
}

function copyCode(streams: Uint8Array, places: Int32Array, module: Uint8Array, at: number, end: number): void {
  while (at < end) {
    let stream = OPERANDS_OF[(module[at++] = streams[places[Stream.codes]!++]!)]!;
    if (stream === Operands.none) continue;
    if (stream === Operands.counted) {
      let from = places[Stream.others]!;
      let count = 0;
      do count += streams[from]!;
      while (streams[from++] === 255);
      for (; count > 0; count--) module[at++] = streams[from++]!;
      places[Stream.others] = from;
      continue;
    }
    if (stream === Operands.memory) {
      module[at++] = streams[places[Stream.codes]!++]!;
      stream = Stream.offsets;
    }
    let from = places[stream]!;
    while ((module[at++] = streams[from++]!) >= 128);
    places[stream] = from;
  }
}

/** A module that has not been packed is returned as it is. */
export async function unpackWasm(bytes: ArrayBuffer): Promise<ArrayBuffer> {
  if (new Uint8Array(bytes)[0] !== GZIP_MAGIC) return bytes;
  const inflated = new Response(bytes).body!.pipeThrough(new DecompressionStream('gzip'));
  return interleave(new Uint8Array(await new Response(inflated).arrayBuffer()));
}
