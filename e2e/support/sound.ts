import type { Page } from '@playwright/test';

/** Taps whatever the page sends to its speakers. Call it before the page loads. */
export async function tapSound(page: Page) {
  await page.addInitScript(() => {
    const connect = AudioNode.prototype.connect;
    window.taps = [];
    AudioNode.prototype.connect = function (target, ...rest) {
      if (target instanceof AudioDestinationNode && target.context instanceof AudioContext) {
        let tap = window.taps.find(({ context }) => context === target.context);
        if (!tap)
          window.taps.push((tap = new AnalyserNode(target.context, { fftSize: 8192, smoothingTimeConstant: 0 })));
        connect.call(this, tap);
      }
      return connect.call(this, target, ...rest);
    };
  });
}

/** Waits until the audio thread has made some blocks. A control that moves before an instrument's first k-cycle triggers nothing. */
export function someBlocks(page: Page) {
  return page.evaluate(async () => {
    const { context } = (window.studio ?? window.player).session.engines.live;
    const until = context.currentTime + 0.01;
    while (context.currentTime < until && context.state !== 'closed') await new Promise((done) => setTimeout(done, 5));
  });
}

/**
 * The last 8192 samples sent to the speakers, as mono, by the newest audio context or the nth. `pitch` is the strongest
 * partial in hertz, and `levelAt` gives a partial's level in decibels. Use it inside `expect.poll`.
 */
export async function listen(page: Page, nth = -1) {
  const { samples, spectrum, sampleRate } = await page.evaluate((nth) => {
    const tap = window.taps.filter(({ context }) => context.state === 'running').at(nth);
    const [samples, spectrum] = [new Float32Array(8192), new Float32Array(4096).fill(-Infinity)];
    tap?.getFloatTimeDomainData(samples);
    tap?.getFloatFrequencyData(spectrum);
    return { samples, spectrum, sampleRate: tap?.context.sampleRate ?? 48000 };
  }, nth);
  const binWidth = sampleRate / samples.length;
  let top = 1;
  for (let bin = 2; bin < spectrum.length - 1; bin++) if (spectrum[bin] > spectrum[top]) top = bin;
  const [below, at, above] = spectrum.subarray(top - 1, top + 2);
  const rms = Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);
  return {
    samples,
    sampleRate,
    rms,
    peak: samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0),
    pitch: rms > 0 ? (top + (below - above) / (2 * (below - 2 * at + above))) * binWidth : 0,
    levelAt: (hertz: number) => Math.max(...spectrum.subarray(hertz / binWidth - 1, hertz / binWidth + 3)),
  };
}
