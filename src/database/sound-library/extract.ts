/** Writes a sound library as Csound code, for Csound 6 and 7 alike, which gives the same answers with no database. */

import { HIGHEST_NOTE } from '../../analysis/note-names.ts';
import { quote } from '../../format/edits/orchestra.ts';
import OPCODES from './extract-opcodes.udo?raw';
import { candidatesFor, rowCount, rowOf, type Library } from './library.ts';

export const EXTRACT_FILE = 'sounds.xdb';
const EXTRACT_VERSION = 1;
const NOTES = HIGHEST_NOTE + 1;
/** Csound limits the arguments of one call, so a table is filled in stretches. */
const VALUES_IN_A_LINE = 64;

const HEAD = `; An extract of a sound library, in format ${EXTRACT_VERSION}. Include it before any code that uses the sounddb opcodes.
; Paths start from the .csd, or from the macro SOUND_BASE if that is defined first.
#define XDB_SET #${EXTRACT_VERSION}#`;

const WRITERS = `opcode xdb_write, 0, iii[]
  itable, istart, ivalues[] xin
  index = 0
  while index < lenarray:i(ivalues) do
    tabw_i ivalues[index], istart + index, itable
    index += 1
  od
endop

opcode xdb_describe, 0, iSiii
  ifile, Spath, ichannels, iduration, irmsnormal xin
  gSxdb_paths[ifile] = Spath
  gisounddb[ifile][1] = ichannels
  gisounddb[ifile][2] = iduration
  gisounddb[ifile][3] = irmsnormal
endop`;

/** Csound would take a dollar sign for the start of a macro. */
function text(value: string): string {
  return quote(value).replaceAll('$', '\\044').replaceAll('\r', '\\r');
}

/** A table of exactly these values. Csound has no empty tables, so 0 stands for one. */
function table(variable: string, values: readonly number[]): string[] {
  if (values.length === 0) return [`${variable} = 0`];
  const lines = [`${variable} = ftgen(0, 0, -${values.length}, -2, 0)`];
  for (let at = 0; at < values.length; at += VALUES_IN_A_LINE) {
    const stretch = values.slice(at, at + VALUES_IN_A_LINE);
    lines.push(`gixdb_values[] fillarray ${stretch.join(', ')}`, `xdb_write ${variable}, ${at}, gixdb_values`);
  }
  return lines;
}

function pitchTables({ collections }: Library): string[][] {
  const [pairs, files, ratios]: [number[], number[], number[]] = [[], [], []];
  for (const collection of collections) {
    for (let note = 0; note < NOTES; note++) {
      const candidates = candidatesFor(collection, note);
      pairs.push(...(candidates.length > 0 ? [files.length, files.length + candidates.length - 1] : [-1, -1]));
      for (const { id, ratio } of candidates) {
        files.push(id);
        ratios.push(ratio);
      }
    }
  }
  const offsets = collections.map((_, position) => position * NOTES);
  return [
    ['; Where each collection starts among the notes.', ...table('gixdb_pitchrefoffset', offsets)],
    ['; The first and last candidate for each note; -1 for none.', ...table('gixdb_pitchreference', pairs)],
    ["; Each candidate's file id.", ...table('gixdb_pitchnotes', files)],
    ["; Each candidate's playback speed.", ...table('gixdb_pitchadjust', ratios)],
  ];
}

export function writeExtract(library: Library): string {
  const { collections } = library;
  if (collections.length === 0) throw new Error('The sound library has no collections');
  const rows = rowCount(library);
  const parts = [
    [HEAD],
    [
      '; A row for each file id: its table (0 until it is loaded), channels, seconds and RMS factor.',
      `gisounddb[][] init ${rows}, 4`,
      `gSxdb_paths[] init ${rows}`,
      `gSxdb_collections[] init ${collections.length}`,
      `gixdb_collectionsfn[] init ${collections.length}`,
    ],
    [WRITERS],
    ...collections.map(({ name, sounds }, position) => [
      `gSxdb_collections[${position}] = ${text(name)}`,
      ...sounds.map((sound) => `xdb_describe ${[sound.id, text(sound.path), ...rowOf(sound).slice(1)].join(', ')}`),
      ...table(
        `gixdb_collectionsfn[${position}]`,
        sounds.map(({ id }) => id),
      ),
    ]),
    ...pitchTables(library),
    [OPCODES],
  ];
  return parts.map((lines) => lines.join('\n')).join('\n\n');
}
