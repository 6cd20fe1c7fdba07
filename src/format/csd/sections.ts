/** Finds the tagged sections of a `.csd`. Text outside them is ignored, as Csound ignores it. */

export interface Section {
  /** The offsets of the text between the tags. */
  from: number;
  to: number;
  /** The offsets of the section with its tags. */
  start: number;
  end: number;
  /** What follows the name in the opening tag, such as ` bin="csbeats"`. */
  attributes: string;
  /** False when the closing tag is missing; the section then runs to the next one or to the end. */
  closed: boolean;
}

export interface Sections {
  cabbage?: Section;
  options?: Section;
  orchestra?: Section;
  score?: Section;
}

const NAMES = { Cabbage: 'cabbage', CsOptions: 'options', CsInstruments: 'orchestra', CsScore: 'score' } as const;
const NEXT_SECTION = /^[ \t]*<\/?Cs(oundSynthesi[sz]er|Options|Instruments|Score)\b/gm;

function search(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}

/** Whether a tag is only being mentioned: in a comment, or in the middle of a sentence. */
function isMention(text: string, at: number, end: number): boolean {
  const before = text.slice(Math.max(0, at - 200), at);
  const lead = before.slice(before.lastIndexOf('\n') + 1);
  // A stray key press before a tag that ends its line makes no sentence.
  const isStray = /^\s*\S+\s+$/.test(lead) && /^[ \t]*\n/.test(text.slice(end, end + 200));
  return /^\s*(;|\/\/)/.test(lead) || (/\w\s+$/.test(lead) && !isStray);
}

/** The first closing tag that is not inside a one-line string. */
function closingTag(text: string, name: string, from: number): number {
  const first = text.indexOf(`</${name}>`, from);
  const scanner = new RegExp(`"(?:[^"\\\\\\n]|\\\\.)*"|</${name}>`, 'g');
  for (let match = search(scanner, text, from); match; match = scanner.exec(text)) {
    if (match[0].startsWith('<')) return match.index;
  }
  return first;
}

/** The first section of each kind. */
export function findSections(text: string): Sections {
  const sections: Sections = {};
  const opening = /<(Cabbage|CsOptions|CsInstruments|CsScore)(\s(?:[^<>"\n]|"[^"\n]*")*)?>/g;
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    const name = match[1] as keyof typeof NAMES;
    if (sections[NAMES[name]] || isMention(text, match.index, opening.lastIndex)) continue;
    const from = opening.lastIndex;
    const close = closingTag(text, name, from);
    const closed = close >= 0;
    const to = closed ? close : (search(NEXT_SECTION, text, from)?.index ?? text.length);
    const end = closed ? to + name.length + 3 : to;
    sections[NAMES[name]] = { from, to, start: match.index, end, attributes: match[2] ?? '', closed };
    opening.lastIndex = end;
  }
  return sections;
}
