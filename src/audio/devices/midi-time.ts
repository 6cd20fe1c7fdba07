/** The engine's messages reach the page in batches. This is time for a batch to fill, and for a busy page to take it. */
const LEAD_SECONDS = 0.035;

type Clock = Pick<AudioContext, 'baseLatency' | 'outputLatency' | 'getOutputTimestamp'>;

/**
 * When to send a MIDI message that was played at this time of an audio context, on the clock of `performance.now`: as
 * its sound is heard, or as soon after as lets every message keep its distance from the last.
 */
export function midiTime(context: Clock, seconds: number): number {
  const { contextTime = 0, performanceTime } = context.getOutputTimestamp();
  if (!performanceTime) return 0;
  const latency = context.baseLatency + (context.outputLatency || 0);
  return performanceTime + 1000 * (seconds - contextTime + Math.max(0, LEAD_SECONDS - latency));
}
