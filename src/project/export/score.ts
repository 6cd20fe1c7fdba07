/** An export carries the score that its program made, since whoever opens it may not have the program. */

import { RunFiles } from '../../engine/files/run-files.ts';
import { generateScore, withPlainScore } from '../../format/csd/score-program.ts';
import type { Diagnostic } from '../../format/diagnostic.ts';
import { decodeFile, encodeText } from '../../format/files/text.ts';
import { readInstrument } from '../../format/instrument.ts';
import type { ExportSource, Target } from './plan.ts';

/** This comes before the files are gathered, because the score may name some. */
export async function withGeneratedScore(source: ExportSource, target: Target): Promise<[ExportSource, Diagnostic[]]> {
  const { project, runProgram, root } = source;
  const { main } = project;
  const { score, diagnostics } = await generateScore(readInstrument(project).text, runProgram);
  if (score === undefined) {
    // Work that is kept only in a browser can always be taken out as it stands.
    const isRescue = (target === 'bundle' || target === 'link') && root === undefined;
    return [source, diagnostics.map((each) => (isRescue ? { ...each, severity: 'warning' } : each))];
  }
  const { text, format } = decodeFile(project.files.read(main)!);
  const files = new RunFiles(project.files, () => undefined);
  files.accept(main, encodeText(withPlainScore(text, score), { ...format, encoding: 'utf-8', byteOrderMark: false }));
  return [{ ...source, project: { ...project, files } }, diagnostics];
}
