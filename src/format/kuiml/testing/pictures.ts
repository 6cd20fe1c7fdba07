/** A 24-bit bitmap, with each pixel's red, green and blue from a function of its place. */
export function bitmap(width: number, height: number, paint = (_x: number, _y: number) => [128, 128, 128]) {
  const stride = Math.ceil((3 * width) / 4) * 4;
  const bytes = Buffer.alloc(54 + stride * height);
  bytes.write('BM');
  for (const [at, value] of [
    [2, bytes.length],
    [10, 54],
    [14, 40],
    [18, width],
    [22, height],
    [26, 1 + (24 << 16)],
  ]) {
    bytes.writeUInt32LE(value, at);
  }
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) bytes.set(paint(x, y).toReversed(), 54 + (height - 1 - y) * stride + 3 * x);
  }
  return new Uint8Array(bytes);
}
