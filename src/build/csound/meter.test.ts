import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Csound } from '../../engine/csound/csound.ts';
import { csd } from '../../engine/testing/index.ts';
import { addCallbacks } from '../../engine/wasm/callbacks.ts';
import { METER } from '../../engine/wasm/exports.ts';
import { loadCsound } from '../../engine/wasm/load.ts';
import * as wasm from '../../format/wasm-encoding.ts';
import { addMeter } from './meter.ts';
import { depthsOf } from './loops.ts';
import { buildsOf } from './testing/builds.ts';
import { Reader, readSections } from './wasm-reader.ts';

const { I32, Kind, Op, Section, section, text, Type, vector } = wasm;
const [FROM, TO, TURNS] = [0, 1, 2];
const LIMIT_SLICES = 8;

/** A position-independent module whose `run(from, to)` repeats some code while that gives true, and returns the turns. */
function moduleOf(turn: number[]) {
  const counted = [Op.get, TURNS, I32.constant, 1, I32.add, Op.set, TURNS];
  const loop = [Op.loop, Type.none, ...counted, ...turn, Op.branchIf, 0, Op.end];
  const imports = [
    [...text('env'), ...text('memory'), Kind.memory, 1, 1, 2],
    [...text('env'), ...text('table'), Kind.table, 0x70, 0, 1],
    [...text('env'), ...text('base'), Kind.global, Type.i32, 0],
    [...text('env'), ...text('nothing'), Kind.function, 1],
  ];
  return Uint8Array.from([
    ...wasm.HEADER,
    ...section(Section.type, vector([wasm.functionType(2, true), wasm.functionType(0, false)])),
    ...section(Section.import, vector(imports)),
    ...section(Section.function, vector([[0]])),
    ...section(Section.export, vector([[...text('run'), Kind.function, 1]])),
    ...wasm.codeSection([[1, 1, Type.i32, ...loop, Op.get, TURNS, Op.return, Op.end]]),
  ]);
}

function load(bytes) {
  const table = new WebAssembly.Table({ element: 'anyfunc', initial: 1 });
  const env = { memory: new WebAssembly.Memory({ initial: 1, maximum: 2 }), table, base: 0, nothing() {} };
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env });
  if (!(METER.look in exports)) return exports.run;
  let spent = 0;
  const look = (slices) => {
    if ((spent += slices) > LIMIT_SLICES) throw new Error('too much work');
  };
  exports[METER.look].value = addCallbacks(table, { parameters: 2, returns: false }, [look])[0];
  exports[METER.ceiling].value = BigInt((LIMIT_SLICES + 1) << METER.sliceBits);
  return exports.run;
}

const step = (by) => [Op.get, FROM, I32.constant, by & 127, I32.add, Op.tee, FROM];
const [AT_MOST, FLOAT, FLOAT_AT_LEAST] = [0x4c, 0xb7, 0x66];

test.each([
  ['that never changes', [I32.constant, 1], 0, 0],
  ['that calls', [Op.call, 0, I32.constant, 1], 0, 0],
  ['on floats', [Op.get, FROM, FLOAT, Op.get, TO, FLOAT, FLOAT_AT_LEAST], 1, 0],
  ['that counts away from its end', [...step(1), Op.get, TO, I32.differs], 5, 4],
  ['that steps over its end', [...step(2), Op.get, TO, I32.differs], 0, 7],
  ['whose end moves', [...step(1), Op.set, TO, Op.get, TO, Op.drop, ...step(1), Op.get, TO, I32.differs], 0, 7],
  ['up to the largest number', [...step(1), Op.get, TO, AT_MOST], 2 ** 31 - 9, 2 ** 31 - 1],
  ['that counts down from nothing', step(-1), 0, 0],
])('a loop %s is broken off', (_name, turn, from, to) => {
  expect(() => load(addMeter(moduleOf(turn)))(from, to)).toThrow('too much work');
});

test('a counted loop makes the same turns, and is stopped only when they are too many', () => {
  const shapes = [1, -1, 4, -8].flatMap((by) => {
    const ordered = Math.abs(by) === 1 ? [by > 0 ? I32.less : I32.greater] : [];
    const turns = [I32.differs, ...ordered].map((test) => [...step(by), Op.get, TO, test]);
    const swapped = ordered.map((test) => [Op.get, TO, ...step(by), I32.less + I32.greater - test]);
    return [...turns, ...swapped].map((turn) => ({ by, turn, plain: load(moduleOf(turn)) }));
  });
  const near = fc.integer({ min: -1000, max: 1000 });
  fc.assert(
    fc.property(fc.constantFrom(...shapes), near, near, ({ by, turn, plain }, from, turns) => {
      const metered = load(addMeter(moduleOf(turn)));
      const to = from + by * (turn.at(-1) === I32.differs ? Math.abs(turns) + 1 : turns);
      expect(metered(from, to)).toBe(plain(from, to));
      expect(() => metered(from, from + by * 1e7)).toThrow('too much work');
    }),
  );
});

test('an instruction that is not known is refused, since a loop could hide behind it', () => {
  expect(() => addMeter(moduleOf([0x12, 0]))).toThrow('0x12 is not supported');
});

test('an exception for the caller is still delegated to the function, as WebKit accepts no plain block', () => {
  const metered = addMeter(moduleOf([Op.try, Type.none, Op.call, 0, Op.delegate, 1, I32.constant, 0]));
  expect(load(metered)(0, 0)).toBe(1);
  const bodies = new Reader(readSections(metered).find(({ id }) => id === Section.code).body);
  const body = new Reader(bodies.list(() => bodies.sized())[0]);
  body.list(() => [body.number(), body.byte()]);
  const code = [];
  while (body.rest.length > 0) code.push(body.instruction());
  const at = code.findIndex((each) => each.code === Op.delegate);
  expect([code[at].operand, depthsOf(code)[at]]).toEqual([3, 3]);
});

test.each([6, 7])("Csound %i's sound is the same to the last bit", async (version) => {
  const orchestra = `giSine ftgen 0, 0, 4096, 10, 1, .5
    instr 1
      aSaw = moogladder(vco2(.2, 110), 1500 + poscil:k(1000, 3), .6) + syncgrain(.1, 400, .7, .05, .2, giSine, giSine, 40)
      aLeft, aRight reverbsc pvsynth(pvscale(pvsanal(aSaw, 1024, 256, 1024, 1), 1.5)), aSaw * aSaw, .8, 8000
      outs aLeft, aRight
    endin`;
  const perform = (module) => {
    const csound = new Csound(module);
    const { api, heap, pointer } = csound;
    csound.withText(csd(orchestra, { options: '-n' }), (text) => api.csoundCompileCSD(pointer, text, 1, 0));
    api.csoundStart(pointer);
    const output = api.csoundGetSpout(pointer) >> 3;
    return Array.from({ length: 400 }, () => (api.csoundPerformKsmps(pointer), heap.f64.slice(output, output + 64)));
  };
  const plain = perform((await buildsOf(version)).tuned);
  expect(Math.max(...plain.at(-1))).toBeGreaterThan(0.001);
  expect(perform(await loadCsound(version))).toEqual(plain);
});
