import fc from 'fast-check';
import { expect, test } from 'vitest';
import { getPath } from '../../../format/json/json.ts';
import { withValueAt } from './json-opcodes.ts';
import { channels, playing, warningsOf } from './testing/instruments.ts';
import { matchesGlob } from './widget-opcodes.ts';

const song = { title: 'Rain', on: true, none: null, notes: [60, 64, 67], parts: [{ name: 'bass' }, 'lead'] };

test('every type is read from JSON, and what is missing is empty', async () => {
  const run = await playing(
    `Sjson chnget "song"
     knotes[] cabbageJsonGet Sjson, "notes"
     Sparts[] cabbageJsonGet Sjson, "parts"
     kabsent[] cabbageJsonGet Sjson, "absent"
     chnset cabbageJsonGet:i(Sjson, "notes.1") + cabbageJsonGet:i(Sjson, "on") + cabbageJsonGet:i(Sjson, "x.y"), "i"
     chnset sumarray(knotes) + lenarray:k(kabsent), "array"
     chnset sprintf("%s|%s|%s", cabbageJsonGet:S(Sjson, "parts.0.name"), Sparts[0], cabbageJsonGet:S(Sjson, "x")), "S"
     chnset cabbageJsonHas:i(Sjson, "none") * 10 + cabbageJsonHas:k(Sjson, "constructor"), "has"
     chnset cabbageJsonLen:i(Sjson, "") * 10 + cabbageJsonLen:k(Sjson, "notes"), "length"
     Stypes = ""
     ${['title', 'notes.0', 'on', 'notes', '', 'none', 'x']
       .map((path) => `Stypes strcat Stypes, strcat(" ", cabbageJsonType(Sjson, "${path}"))`)
       .join('\n')}
     chnset Stypes, "types"
     Stitle, kretitled cabbageJsonGet Sjson, "title"
     chnset chnget:k("retitled") + kretitled, "retitled"`,
    [],
    { values: { song: JSON.stringify(song) } },
  );
  run.step(2);
  expect(channels(run, 'i', 'array', 'S', 'has', 'length')).toEqual([65, 191, 'bass|{"name":"bass"}|', 10, 53]);
  expect(run.channel('types')).toBe(' string number boolean array object null missing');
  run.set({ song: JSON.stringify({ ...song, notes: [1] }) });
  expect(channels(run.step(2), 'array', 'retitled')).toEqual([1, 0]);
  run.set({ song: '{"title": ' });
  expect(channels(run.step(2), 'length', 'retitled')).toEqual([50, 1]);
  expect(warningsOf(run)).toEqual([expect.stringContaining('bad JSON')]);
});

test('cabbageJsonSet builds text that stays JSON, and follows k-rate values', async () => {
  const run = await playing(
    `S1 cabbageJsonSet "", "voice.name", {{say "hi"}}
     S2 cabbageJsonSet S1, "chord", 60, 64
     S3 cabbageJsonSet S2, "chord.2", chnget:k("top")
     chnsetks S3, "json"`,
  );
  run.set({ top: 67 }).step();
  expect(JSON.parse(run.channel('json'))).toEqual({ voice: { name: 'say "hi"' }, chord: [60, 64, 67] });
  expect(() => withValueAt('[1]', '5', 0)).toThrow('no place for "5"');
});

test('what is set at a path is found there', () => {
  const path = fc.array(fc.constantFrom('a', 'b', 'toString'), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.array(fc.tuple(path, fc.oneof(fc.integer(), fc.string()))), (edits) => {
      edits.reduce((text, [keys, value]) => {
        const edited = withValueAt(text, keys.join('.'), value);
        expect(getPath(JSON.parse(edited), keys)).toBe(value);
        return edited;
      }, '');
    }),
  );
});

test('a glob agrees with a regular expression', () => {
  const textOf = (...letters) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 7 });
  fc.assert(
    fc.property(textOf('a', 'b', '*'), textOf('a', 'b', '*', '?'), (text, glob) => {
      const pattern = new RegExp(`^${glob.replaceAll('*', '.*').replaceAll('?', '.')}$`);
      expect(matchesGlob(text, glob)).toBe(pattern.test(text));
    }),
    { numRuns: 1000 },
  );
});
