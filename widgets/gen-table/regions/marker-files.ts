/** Takes regions from a sound file's markers, and gives them to it. */

import type { TableData } from '../../../src/bridge/messages.ts';
import { encodeWav } from '../../../src/engine/files/wav.ts';
import { messageOf } from '../../../src/format/diagnostic.ts';
import { basename, stem } from '../../../src/format/files/paths.ts';
import { writeRegions } from '../../../src/format/regions/regions.ts';
import { markedRegions } from '../../../src/format/regions/table-regions.ts';
import { samplesOfWav, writeMarkers } from '../../../src/format/regions/wav-markers.ts';
import { download } from '../../base/download.ts';
import { framesOf } from '../lanes.ts';
import type { RegionEditor } from './region-editor.ts';

/** The name of the WAV that a table was read from, if it was. */
export function wavNameOf({ file }: TableData): string | undefined {
  return file && samplesOfWav(file.bytes) && basename(file.path);
}

export function takeMarkers(editor: RegionEditor): void {
  const { ground } = editor;
  const { regions, problem } = markedRegions(ground);
  if (regions.length === 0) return editor.say(`${basename(ground.file?.path ?? '')} has no markers`, true);
  editor.replace(regions);
  if (problem !== undefined) editor.say(problem, true);
}

export function giveMarkers({ ground, regions, target }: RegionEditor): void {
  target.cabbage().sendCustomCommand('writeMarkers', null, { path: ground.file?.path, regions: writeRegions(regions) });
}

function wavOf(table: TableData): Uint8Array {
  const { samples, sampleRate, file } = table;
  if (file && wavNameOf(table)) return file.bytes;
  if (table.loaded < table.length) throw new Error('the sound is still arriving');
  const channels = Array.from({ length: table.channels }, (_, channel) =>
    new Float32Array(framesOf(table)).map((_, frame) => samples[frame * table.channels + channel]!),
  );
  return encodeWav({ sampleRate, channels }, samples.some((sample) => Math.abs(sample) > 1) ? 'float' : '24');
}

/** A WAV keeps its own samples. Any other sound, or a table, becomes one. */
export function downloadMarked(editor: RegionEditor, table: TableData): void {
  try {
    download(
      `${table.file ? stem(table.file.path) : editor.target.props().id}.wav`,
      writeMarkers(wavOf(table), editor.regions),
    );
  } catch (error) {
    editor.say(`Not saved: ${messageOf(error)}`, true);
  }
}
