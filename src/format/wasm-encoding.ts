/** The pieces of WebAssembly's binary format. */

export function leb(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...leb(value >>> 7)];
}

export function vector(items: readonly (readonly number[])[]): number[] {
  return [...leb(items.length), ...items.flat()];
}

/** An ASCII name. */
export function text(name: string): number[] {
  return vector([...name].map((letter) => [letter.charCodeAt(0)]));
}

export function section(id: number, body: readonly number[]): number[] {
  return [id, ...leb(body.length), ...body];
}
