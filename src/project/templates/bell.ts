const RATE = 44_100;
const SECONDS = 2;
const MIDDLE_C = 261.626;
/** Each partial's ratio to the fundamental, its level, and the seconds that it takes to fall by 1/e. */
const PARTIALS = [
  [1, 0.5, 0.6],
  [2.003, 0.16, 0.4],
  [4.01, 0.16, 0.22],
  [6.27, 0.07, 0.12],
  [10.1, 0.05, 0.05],
] as const;

/** The sampler template's sound: a struck bar at middle C, as a 16-bit mono WAV file. */
export function bell(): Uint8Array {
  const frames = RATE * SECONDS;
  const bytes = new Uint8Array(44 + frames * 2);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode('RIFF    WAVEfmt '.padEnd(36) + 'data'));
  const words = { 4: bytes.length - 8, 16: 16, 20: 0x1_0001, 24: RATE, 28: RATE * 2, 32: 0x10_0002, 40: frames * 2 };
  for (const [offset, value] of Object.entries(words)) view.setUint32(Number(offset), value, true);
  for (let i = 0; i < frames; i++) {
    const time = i / RATE;
    let sample = 0;
    for (const [ratio, level, decay] of PARTIALS) {
      sample += level * Math.sin(2 * Math.PI * MIDDLE_C * ratio * time) * Math.exp(-time / decay);
    }
    view.setInt16(44 + i * 2, sample * Math.min(1, time / 0.002, (SECONDS - time) / 0.4) * 32_767, true);
  }
  return bytes;
}
