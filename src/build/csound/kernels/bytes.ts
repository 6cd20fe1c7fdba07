/** Copying, filling and comparing. Csound does these to a few bytes at a time, for which the bulk instructions are slow. */

const FEW_BYTES: u32 = 1024;

export function fill(to: u32, byte: i32, size: u32): void {
  if (size > FEW_BYTES) memory.fill(to, u8(byte), size);
  else if (size >= 16) {
    const bytes = i8x16.splat(i8(byte));
    const whole = size & -16;
    let at: u32 = 0;
    do v128.store(to + at, bytes);
    while ((at += 16) !== whole);
    v128.store(to + size - 16, bytes);
  } else if (size >= 4) {
    const bytes = (byte & 255) * 0x01010101;
    const inner = (size & 8) >> 1;
    store<i32>(to, bytes);
    store<i32>(to + inner, bytes);
    store<i32>(to + size - 4 - inner, bytes);
    store<i32>(to + size - 4, bytes);
  } else if (size > 0) {
    store<u8>(to, byte);
    store<u8>(to + (size >> 1), byte);
    store<u8>(to + size - 1, byte);
  }
}

/** The two places may overlap. */
export function copy(to: u32, from: u32, size: u32): void {
  if (size - 8 < 8) {
    const last = load<i64>(from + size - 8);
    store<i64>(to, load<i64>(from));
    store<i64>(to + size - 8, last);
  } else if (size - 16 <= FEW_BYTES && to - from >= size) {
    const last = v128.load(from + size - 16);
    const whole = size & -16;
    let at: u32 = 0;
    do v128.store(to + at, v128.load(from + at));
    while ((at += 16) !== whole);
    v128.store(to + size - 16, last);
  } else if (size - 4 < 4) {
    const last = load<i32>(from + size - 4);
    store<i32>(to, load<i32>(from));
    store<i32>(to + size - 4, last);
  } else if (size > 0) memory.copy(to, from, size);
}

export function memset(to: u32, byte: i32, size: u32): u32 {
  fill(to, byte, size);
  return to;
}

export function memmove(to: u32, from: u32, size: u32): u32 {
  copy(to, from, size);
  return to;
}

// Texts are read sixteen bytes at a time. The allocator keeps more than that between any text and the memory's end.

/** A bit for each byte at which a comparison is over, since the texts differ or end. */
function stops(a: u32, b: u32): i32 {
  const bytes = v128.load(a);
  return i8x16.bitmask(i8x16.eq(v128.and(bytes, i8x16.eq(bytes, v128.load(b))), i8x16.splat(0)));
}

export function strncmp(a: u32, b: u32, most: u32): i32 {
  for (let at: u32 = 0; at < most; at += 16) {
    const found = stops(a + at, b + at);
    if (found === 0) continue;
    at += ctz(found);
    return at < most ? i32(load<u8>(a + at)) - i32(load<u8>(b + at)) : 0;
  }
  return 0;
}

export function strcmp(a: u32, b: u32): i32 {
  return strncmp(a, b, u32.MAX_VALUE);
}

export function strlen(text: u32): u32 {
  let at = text;
  while (stops(at, at) === 0) at += 16;
  return at + ctz(stops(at, at)) - text;
}
