export function rms(samples: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < samples.length; i++) sum += samples[i] ** 2;
  return Math.sqrt(sum / (samples.length || 1));
}

export function peak(samples: ArrayLike<number>): number {
  let most = 0;
  for (let i = 0; i < samples.length; i++) most = Math.max(most, Math.abs(samples[i]));
  return most;
}

/** The amplitude of the partial at a frequency. */
export function levelAt(samples: ArrayLike<number>, hertz: number, sampleRate = 48000): number {
  let [real, imaginary] = [0, 0];
  for (let i = 0; i < samples.length; i++) {
    const windowed = samples[i] * (1 - Math.cos((2 * Math.PI * i) / samples.length));
    real += windowed * Math.cos((2 * Math.PI * hertz * i) / sampleRate);
    imaginary += windowed * Math.sin((2 * Math.PI * hertz * i) / sampleRate);
  }
  return (2 * Math.hypot(real, imaginary)) / samples.length;
}

/** The frequency of a simple tone, from its upward zero crossings; 0 for silence. */
export function pitch(samples: ArrayLike<number>, sampleRate = 48000): number {
  const crossings = [];
  for (let i = 1; i < samples.length; i++) {
    if (samples[i - 1] < 0 && samples[i] >= 0) crossings.push(i - samples[i] / (samples[i] - samples[i - 1]));
  }
  return crossings.length < 2 ? 0 : ((crossings.length - 1) * sampleRate) / (crossings.at(-1) - crossings[0]);
}

export function sine(hertz: number, seconds: number, amplitude = 0.5, sampleRate = 48000): Float32Array {
  const length = Math.round(seconds * sampleRate);
  return Float32Array.from({ length }, (_, i) => amplitude * Math.sin((2 * Math.PI * hertz * i) / sampleRate));
}
