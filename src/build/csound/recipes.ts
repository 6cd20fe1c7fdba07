/** Where each Csound comes from, and what is changed in it before its loops are metered. */

import type { CsoundVersion } from '../../format/csd/csound-version.ts';
import { F64, f64Constant, I32, i32Constant, i64Constant, leb, Op } from '../../format/wasm-encoding.ts';
import type { Replacement } from './wasm-writer.ts';

/** Instructions, or runs of them, that are replaced wherever they stand in some functions. */
export interface Swap {
  functions: readonly string[];
  instructions: readonly Replacement[];
  /** How many of the first matches in each function are left as they are. */
  skip?: number;
}

export interface Recipe {
  /** Its folder in node_modules. */
  package: string;
  /** Functions that the package leaves unexported: the name that the engine uses, and the build's own. */
  exports: Readonly<Record<string, string>>;
  /** Whether the module has a stack pointer of its own, as its first global. */
  hasStackPointer: boolean;
  /** Functions that report a fatal error and then return. They are made to call the host, which throws. */
  fatal: readonly string[];
  /** Functions that only say that they are not supported, each with one of the same type that does its work. */
  stubs: Readonly<Record<string, string>>;
  swaps: readonly Swap[];
  /** Where the loop over a note's opcodes begins: `after` some instructions, the local `block` is set to the local `note`. */
  noteLoop: { function: string; after: number[]; note: number; block: number };
}

const words = (text: string): string[] => text.trim().split(/\s+/);
const asNamed = (text: string): Record<string, string> => Object.fromEntries(words(text).map((name) => [name, name]));

const SHARED = asNamed(`
  allocgen csoundInitError csoundPerfError fflush free malloc vsnprintf
  named_instr_find sf_close sf_open sf_read_double sf_write_double
  free_instrtxt init_pass instance xturnoff_now`);

const [NARROW, WIDE] = [2 ** 24, 2 ** 28];
const PHASE_NUMBERS: ((size: number) => number)[] = [(n) => n, (n) => n - 1, (n) => n + 1, (n) => -n, (n) => -n - 1];

/**
 * Csound 6 counts a phase in 24 bits where pointers have 32, and in 28 on the desktop. With 24, a slow oscillator is out
 * of tune by several per cent, and no table may pass 2^24 points. These are the functions that use `MAXLEN` or `PHMASK`.
 */
const WIDER_PHASE: Swap = {
  functions: words(`
    create_instrument0 setksmpsset useropcdset hfgens csoundFTAlloc generate_sine_tab gen49
    oscset oscsetA koscil koscli koscl3 ko1set kosc1 kosc1i
    osckk oscka oscak oscaa osckki osckai oscaki oscaai osckk3 oscka3 oscak3 oscaa3
    foscset foscil foscili bzzset buzz gbzset gbuzz vcoset vco hsboscset hsboscil
    adsyntset adsynt adsynt2_set adsynt2 pvadd atsadd atscross
    fofset0 fof fogset fog ags partikkel vosim vosim_event vosim_pulse
    aevrset aevxset envlpx envlpxr knvlpx knvlpxr
    riset krandh randh krandi randi krandc randc krandomh randomh randomi_set krandomi randomi vrandh vrandi_set vrandi
    exprndiset kexprndi aexprndi gaussiset kgaussi agaussi cauchyiset kcauchyi acauchyi
    jitter jitter2_set jitter2 vibr vibrato_set vibrato spfilset spsclset tempeset`),
  instructions: [
    ...[i32Constant, i64Constant].flatMap((constant) =>
      PHASE_NUMBERS.map((number) => [constant(number(NARROW)), constant(number(WIDE))] as const),
    ),
    [f64Constant(NARROW), f64Constant(WIDE)],
    [f64Constant(1 / NARROW), f64Constant(1 / WIDE)],
  ],
};

/**
 * GEN15 copies its first table's header to its second, all but the pointer to the samples at the end. Where pointers have
 * 32 bits, padding follows that one, so it is copied too and the second table is written over the first.
 */
const separateGen15Tables = (copied: number): Swap => ({
  functions: ['gen15'],
  instructions: [[i32Constant(copied), i32Constant(copied - 4)]],
});

/** Reading the set-ups for `hrtfmove`'s short transforms from its block, and the two ears' cepstra from its locals. */
const [FORWARD, INVERSE] = [808, 816].map((offset) => [I32.load, 2, ...leb(offset)]) as [number[], number[]];
const [LEFT, RIGHT] = [16, 15].map((local) => [Op.get, local]) as [number[], number[]];

/** `hrtfmove` transforms its filters the wrong way, which is 33 dB too loud. In its other mode it skips the right ear. */
const HRTF_TRANSFORMS: Swap[] = [
  { functions: ['hrtfmove_process'], instructions: [[FORWARD, INVERSE]], skip: 2 },
  {
    functions: ['hrtfmove_process'],
    instructions: [
      [
        [...FORWARD, ...LEFT],
        [...FORWARD, ...RIGHT],
      ],
    ],
    skip: 1,
  },
];

/** A MIDI file's times allow for its tempo. They are scaled again by each new tempo over the old, so all play at 120. */
const MIDI_FILE_TEMPO: Swap = {
  functions: ['csoundMIDIFileRead'],
  instructions: [[[Op.get, 17, Op.get, 16, F64.divide, F64.multiply], []]],
};

/** `ftload` and `ftsave` hand this function a format and a text, and it prints the format. Now it passes on both. */
const TABLE_FILE_ERRORS: Swap = {
  functions: ['myInitError'],
  instructions: [
    [
      [Op.get, 2],
      [Op.get, 3, I32.load, 2, 0],
    ],
    [i32Constant(21150), [Op.get, 2]],
  ],
};

const [SHIFT_LEFT, MULTIPLY] = [0x74, 0x6c];

/**
 * Csound's hash shifts by four bits a letter, so only the end of a name counts, and a thousand channels that all end in
 * `_gain` are searched one by one. Now it multiplies.
 */
const hashWholeNames = (functions: string): Swap => ({
  functions: words(functions),
  instructions: [
    [
      [...i32Constant(4), SHIFT_LEFT],
      [...i32Constant(131), MULTIPLY],
    ],
  ],
});

export const RECIPES: Readonly<Record<CsoundVersion, Recipe>> = {
  6: {
    package: 'csound6',
    exports: {
      ...SHARED,
      ...asNamed('csoundRegisterDeinitCallback'),
      csoundAuxalloc: 'csoundAuxAlloc',
      csoundCalloc: 'mcalloc',
      csoundFTCreate: 'hfgens',
      csoundFree: 'mfree',
      csound_cleanup: 'csoundCleanup',
    },
    hasStackPointer: false,
    fatal: ['csoundDie', 'csoundLongJmp', 'memdie', 'scorerr'],
    // Without these, `ftsave` and `foutk` write no numbers.
    stubs: { fiprintf: 'fprintf', __small_fprintf: 'fprintf' },
    swaps: [WIDER_PHASE, separateGen15Tables(17116), hashWholeNames('cs_name_hash')],
    noteLoop: { function: 'kperf_nodebug', after: [...i32Constant(0), Op.set, 8], note: 6, block: 3 },
  },
  7: {
    package: '@csound/browser',
    exports: {
      ...SHARED,
      ...asNamed(`
        cs_cons_free cs_hash_table_get cs_hash_table_remove cs_hash_table_values csoundAuxalloc csoundCalloc
        csoundFTCreate csoundFree csoundRandSeed31 csound_cleanup`),
    },
    hasStackPointer: true,
    fatal: [],
    stubs: {},
    swaps: [
      separateGen15Tables(1172),
      ...HRTF_TRANSFORMS,
      MIDI_FILE_TEMPO,
      TABLE_FILE_ERRORS,
      hashWholeNames('cs_hash_table_get cs_hash_table_get_key cs_hash_table_put_no_key_copy cs_hash_table_remove'),
    ],
    noteLoop: { function: 'kperf', after: [I32.store, 2, ...leb(26188)], note: 4, block: 3 },
  },
};
