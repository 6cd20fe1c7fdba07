/** `syncgrain`. Between the start of one grain and the next, each grain is played in one go, with its window beside it. */

import { argument, noteOf, number, OK, samplesOf, SCRATCH, SCRATCH_SAMPLES, wholeCycle } from './block';
import { fill } from './bytes';
import * as original from './original';
import { add, high, interpolate, low, pair, TO_INDEX } from './pairs';

/** What follows the opcode's arguments. Each buffer has one value for each voice. */
@unmanaged
class GrainVoices {
  sound!: i32;
  window!: i32;
  /** The samples since the latest grain began, or 0 before the first. */
  waited!: i32;
  playing!: i32;
  /** New grains take the voices that follow this one. */
  oldest!: i32;
  soundLength!: i32;
  windowLength!: i32;
  voices!: i32;
}
const CLOUD = BLOCK_arguments + 36;
const IS_ON = BLOCK_arguments + 76;
const PLACES = BLOCK_arguments + 92;
const WINDOW_PLACES = BLOCK_arguments + 108;
/** 32-bit floats: where in the sound the next grain begins, and how late the latest one was. */
const NEXT_PLACE = BLOCK_arguments + 132;
const LATENESS = BLOCK_arguments + 136;
const SAMPLE_RATE = CSOUND === 6 ? 1424 : 104;

const MOST_VOICES = 4096;
/** For each voice, the sample of a stretch after which its grain is over; and for each sample, how many grains are. */
const ENDS = SCRATCH + 8 * SCRATCH_SAMPLES;
const ENDINGS = ENDS + 4 * MOST_VOICES;

/** Adds one voice's grain to some samples, and gives how many of them it filled if it is then over, or else 0. */
function playGrain(block: i32, voice: i32, steps: v128, to: i32, count: i32): i32 {
  const cloud = changetype<GrainVoices>(block + CLOUD);
  const sound = samplesOf(cloud.sound);
  const window = samplesOf(cloud.window);
  const place = load<i32>(block, PLACES) + 8 * voice;
  const windowPlace = load<i32>(block, WINDOW_PLACES) + 8 * voice;
  const lengths = pair(cloud.soundLength, cloud.windowLength);
  const toIndex = f64x2.splat(TO_INDEX);
  let places = pair(load<f64>(place), load<f64>(windowPlace));
  let done = 0;
  do {
    const wrapped = low(places) < 0 ? low(lengths) : low(places) >= low(lengths) ? -low(lengths) : 0;
    places = add(places, pair(wrapped, 0));
    if (low(places) >= low(lengths)) places = f64x2.replace_lane(places, 0, 0);
    // Go on to a sample or two short of the end of either table, so that the loop need not look for them.
    const room = pair(low(steps) < 0 ? -low(places) : low(lengths) - low(places), high(lengths) - high(places));
    const reach = f64x2.abs(f64x2.div(room, steps));
    const safe = max(1, min(count - done, i32(min(low(reach), high(reach))) - 1));
    const end = to + 8 * (done + safe);
    let at = to + 8 * done;
    do {
      const both = interpolate(sound, window, places, toIndex);
      store<f64>(at, load<f64>(at) + low(both) * high(both));
      places = add(places, steps);
    } while ((at += 8) !== end);
    done += safe;
  } while (done < count && high(places) < high(lengths));
  store<f64>(place, low(places));
  store<f64>(windowPlace, high(places));
  return high(places) < high(lengths) ? 0 : done;
}

function startGrain(block: i32, period: f64, travel: f64): void {
  const cloud = changetype<GrainVoices>(block + CLOUD);
  if (cloud.waited !== 0) store<f32>(block, f32(f64(cloud.waited) - period), LATENESS);
  const voice = (cloud.oldest + cloud.playing++) % cloud.voices;
  const place = f64(load<f32>(block, NEXT_PLACE));
  store<i32>(load<i32>(block, IS_ON) + 4 * voice, 1);
  store<f64>(load<i32>(block, PLACES) + 8 * voice, place);
  store<f64>(load<i32>(block, WINDOW_PLACES) + 8 * voice, 0);
  cloud.waited = 0;
  const length = f32(cloud.soundLength);
  let next = f32(place + travel);
  while (next >= length) next -= length;
  while (next < 0) next += length;
  store<f32>(block, next, NEXT_PLACE);
}

/** Plays every grain for a stretch in which none begins, then frees their voices in the order that they ended. */
function playStretch(block: i32, steps: v128, to: i32, count: i32): void {
  const cloud = changetype<GrainVoices>(block + CLOUD);
  const isOn = load<i32>(block, IS_ON);
  fill(ENDINGS, 0, 4 * count + 4);
  for (let voice = 0; voice < cloud.voices; voice++) {
    let end = 0;
    if (load<i32>(isOn + 4 * voice) !== 0) end = playGrain(block, voice, steps, to, count);
    store<i32>(4 * voice, end, ENDS);
    if (end === 0) continue;
    store<i32>(isOn + 4 * voice, 0);
    store<i32>(4 * end, load<i32>(4 * end, ENDINGS) + 1, ENDINGS);
  }
  let playing = cloud.playing;
  let oldest = cloud.oldest;
  for (let done = 1; done < count; done++) {
    playing -= load<i32>(4 * done, ENDINGS);
    if (load<i32>(isOn + 4 * oldest) === 0 && load<i32>(4 * oldest, ENDS) <= done && playing !== 0)
      oldest = (oldest + 1) % cloud.voices;
  }
  cloud.playing = playing - load<i32>(4 * count, ENDINGS);
  cloud.oldest = oldest;
  cloud.waited += count;
}

export function syncgrain_process(csound: i32, block: i32): i32 {
  const cloud = changetype<GrainVoices>(block + CLOUD);
  const samples = i32(wholeCycle(noteOf(block)) >> 3);
  const soundRate = load<f64>(cloud.sound, TABLE_sampleRate);
  const scale = soundRate / load<f64>(CSOUND === 6 ? csound : noteOf(block), SAMPLE_RATE);
  const interval = abs(soundRate / number(block, 2));
  const pitch = scale * number(block, 3);
  const size = soundRate * number(block, 4);
  const travel = scale * number(block, 5) * size;
  const fits = samples >= 16 && samples <= SCRATCH_SAMPLES && u32(cloud.voices - 1) < u32(MOST_VOICES);
  const isTame = size >= 1 && size < 1e12 && interval >= 8 && abs(pitch) < f64(cloud.soundLength) / 2;
  if (!fits || !isTame || cloud.windowLength < 1 || !hasTameGrains(block)) return original.opcode(csound, block);

  const steps = pair(pitch, f64(cloud.windowLength) / size);
  fill(SCRATCH, 0, 8 * samples);
  for (let done = 0; done < samples;) {
    if (load<i32>(load<i32>(block, IS_ON) + 4 * cloud.oldest) === 0 && cloud.playing !== 0)
      cloud.oldest = (cloud.oldest + 1) % cloud.voices;
    const period = interval - load<f32>(block, LATENESS);
    if (cloud.waited === 0 || f64(cloud.waited) >= period) startGrain(block, period, travel);
    const due = ceil(interval - load<f32>(block, LATENESS)) - cloud.waited;
    const count = due < f64(samples - done) ? max(1, i32(due)) : samples - done;
    playStretch(block, steps, SCRATCH + 8 * done, count);
    done += count;
  }
  const output = argument(block, 0);
  const level = number(block, 1);
  for (let at = 0; at !== 8 * samples; at += 8) store<f64>(output + at, level * load<f64>(at, SCRATCH));
  return OK;
}

/** Whether every grain is within a table's length of its sound. A wild pitch or size in an earlier k-cycle may leave one that is not. */
function hasTameGrains(block: i32): bool {
  const cloud = changetype<GrainVoices>(block + CLOUD);
  const length = f64(cloud.soundLength);
  if (!(abs(load<f32>(block, NEXT_PLACE)) <= f32(length))) return false;
  for (let voice = 0; voice < cloud.voices; voice++) {
    if (load<i32>(load<i32>(block, IS_ON) + 4 * voice) === 0) continue;
    const place = load<f64>(load<i32>(block, PLACES) + 8 * voice);
    const window = load<f64>(load<i32>(block, WINDOW_PLACES) + 8 * voice);
    if (!(place >= -length && place < 2 * length && window >= 0)) return false;
  }
  return true;
}
