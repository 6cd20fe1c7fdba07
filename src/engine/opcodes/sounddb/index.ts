/** The sounddb opcodes, which choose and load the sounds of the project's library. */

import { HIGHEST_NOTE } from '../../../analysis/note-names.ts';
import { candidatesFor } from '../../../database/sound-library/library.ts';
import type { Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';
import { hasOwnOpcodes } from './mention.ts';
import { RunLibrary } from './run-library.ts';

/** `csoundRand31` gives whole numbers from 1 to this. */
const RANDOM_MAX = 2 ** 31 - 2;

export default function sounddb(run: Run): void {
  const { opcodes, csound, spec, files } = run;
  if (hasOwnOpcodes(spec.instrument, files)) return;
  const library = new RunLibrary(run);
  /** From 0 to 1. It is Csound's own generator, so `seed` steers it. */
  const random = (): number => csound.api.csoundRand31(csound.api.csoundRandSeed31(csound.pointer)) / RANDOM_MAX;

  /** Gives the ids of some collections' sounds, and returns the last collection's own. */
  function gather(call: Call): number {
    const names = call.string(0).split(',');
    const collections = names.map((name) => library.collection(name));
    const ids = collections.flatMap(({ sounds }) => sounds.map(({ id }) => id));
    for (const id of ids) library.load(id);
    call.outputArray(0).assign(ids);
    return collections.at(-1)!.id;
  }

  function chooseNearest(call: Call): void {
    const collection = library.collection(call.value(0));
    const note = call.number(1);
    if (!Number.isFinite(note)) throw new Error(`${note} is not a note`);
    const whole = Math.min(Math.max(Math.round(note), 0), HIGHEST_NOTE);
    const candidates = candidatesFor(collection, whole);
    if (candidates.length === 0) throw new Error(`the collection "${collection.name}" has no tuned sounds`);
    // Rounding makes the two ends half as likely as the rest, as it does in sounddb.
    const { id, ratio } = candidates[Math.round(random() * (candidates.length - 1))]!;
    library.load(id);
    call.setNumber(0, id);
    call.setNumber(1, ratio * 2 ** ((note - whole) / 12));
  }

  const define = (name: string, outputs: string, inputs: string, init: (call: Call) => void): void =>
    opcodes.define({ name: `sounddb_${name}`, outputs, inputs, init });
  define('open', 'i[]', '', (call) => library.publish(call.outputArray(0)));
  define('listcollections', 'S[]i[]i[]', '', (call) => {
    const { collections } = library;
    call.outputArray(0).assign(collections.map(({ name }) => name));
    call.outputArray(1).assign(collections.map(({ sounds }) => sounds.length));
    call.outputArray(2).assign(collections.map((collection) => Number(candidatesFor(collection, 0).length > 0)));
  });
  define('getcollectionid', 'i', 'S', (call) => {
    call.setNumber(0, library.collections.find(({ name }) => name === call.string(0))?.id ?? -1);
  });
  define('getcollection', 'i[]', 'S', gather);
  define('getcollection', 'i[]i', 'S', (call) => call.setNumber(1, gather(call)));
  define('mel_nearestnote', 'ii', 'ii', chooseNearest);
  define('mel_nearestnote', 'ii', 'Si', chooseNearest);
  define('get', 'iiii', 'i', (call) => {
    library.row(call.number(0)).forEach((value, output) => call.setNumber(output, value));
  });
}
