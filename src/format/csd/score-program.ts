/** `<CsScore bin="…">`: a score that a program writes. Csound is only ever given the plain score that comes out. */

import { translateBeats } from '../csbeats/translate.ts';
import { hasErrors, lineFinder, messageOf, type Diagnostic } from '../diagnostic.ts';
import { findSections, type Section } from './sections.ts';

export interface ScoreProgram {
  /** The attribute's text. */
  command: string;
  /** The program's name, then its arguments. */
  words: [string, ...string[]];
  /** The body of the tag, which the program reads. */
  input: string;
  /** The line of the tag. */
  line: number;
  section: Section;
}

/** Resolves to the score that a program wrote. What it throws is a sentence for the user. */
export type ProgramRunner = (program: ScoreProgram) => Promise<string>;

export interface GeneratedScore {
  /** Absent when the score is a plain one, and after an error. */
  score?: string;
  diagnostics: Diagnostic[];
}

/** What the local server answers the page. */
export interface ScoreReply extends GeneratedScore {
  printed: string[];
}

const BUILT_IN = /(^|[/\\])csbeats(\.exe)?$/i;

/** Splits at spaces outside quotes. Nothing else that a shell does is done. */
function wordsOf(command: string): string[] {
  const words = command.match(/(?:'[^']*'|"[^"]*"|\S)+/g) ?? [];
  return words.map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, '$1$2'));
}

export function findScoreProgram(text: string): ScoreProgram | undefined {
  const section = findSections(text).score;
  const command = /\bbin\s*=\s*(["']?)(.*?)\1\s*(?:$|\s\w+=["'])/.exec(section?.attributes ?? '')?.[2] ?? '';
  const [name, ...rest] = wordsOf(command);
  if (!section || !name) return undefined;
  const input = text.slice(section.from, section.to);
  return { command, words: [name, ...rest], input, line: lineFinder(text)(section.from), section };
}

export function notAllowed(name: string): string {
  const option = `--allow-bin ${/^[\w./+-]+$/.test(name) ? name : `"${name}"`}`;
  return `The score is made by the program "${name}", which runs only through the savoy command, and only with ${option}`;
}

/** What can be done with no host: CsBeats is translated, and any other program is refused. */
export function builtInScore({ words: [name], input, line }: ScoreProgram): GeneratedScore {
  if (!BUILT_IN.test(name)) return { diagnostics: [{ severity: 'error', line, message: notAllowed(name) }] };
  const { score, diagnostics } = translateBeats(input);
  const placed = diagnostics.map((each) => ({ ...each, line: each.line + line - 1 }));
  return hasErrors(placed) ? { diagnostics: placed } : { score, diagnostics: placed };
}

/** Makes the score of a `.csd`, if it names a program. Never throws. */
export async function generateScore(text: string, run?: ProgramRunner): Promise<GeneratedScore> {
  const program = findScoreProgram(text);
  if (!program) return { diagnostics: [] };
  if (!run || BUILT_IN.test(program.words[0])) return builtInScore(program);
  try {
    const score = await run(program);
    // Such a tag would end the score early, and let what follows pass for other sections.
    if (/<\/Cs(Score|oundSynthesi[sz]er)>/.test(score))
      throw new Error(`"${program.command}" wrote a .csd, not a score`);
    return { score, diagnostics: [] };
  } catch (error) {
    return { diagnostics: [{ severity: 'error', line: program.line, message: messageOf(error) }] };
  }
}

/** A `.csd` with a plain score in place of its program. What the program read is kept above it, as comments. */
export function withPlainScore(text: string, score: string): string {
  const program = findScoreProgram(text);
  if (!program) return text;
  const { command, input, section } = program;
  // A backslash at the end of a comment would carry it on to the next line.
  const source = input.trim().replace(/\\[ \t]*$/gm, '\\ ;');
  const origin = source === '' ? `Made by ${command}` : `Made by ${command} from:\n${source}`;
  const plain = `<CsScore>\n${origin.replace(/^/gm, '; ')}\n${score.trimEnd()}\n</CsScore>`;
  return text.slice(0, section.start) + plain + text.slice(section.end);
}
