/** The places in a file that are worth going straight to. */

export interface Landmark {
  kind: 'section' | 'instr' | 'opcode';
  title: string;
  from: number;
}

const SECTIONS: Record<string, string> = { Cabbage: 'Interface', CsInstruments: 'Orchestra', CsScore: 'Score' };
/** Comments are matched so that what is in them is passed over. */
const LANDMARK =
  /\/\*[^]*?\*\/|(?:;|\/\/).*|"[^"\n]*"|^([ \t]*)(?:<(Cabbage|CsInstruments|CsScore)\b|(instr[ \t]+[\w+, \t]+|opcode[ \t]+\w+))/gm;

export function landmarksIn(text: string): Landmark[] {
  return [...text.matchAll(LANDMARK)].flatMap(({ index, 1: indent = '', 2: section, 3: header }): Landmark[] => {
    const from = index + indent.length;
    if (section) return [{ kind: 'section', title: SECTIONS[section]!, from }];
    if (!header) return [];
    return [{ kind: header.startsWith('instr') ? 'instr' : 'opcode', title: header.replace(/\s+/g, ' ').trim(), from }];
  });
}
