import { MemoryFiles } from '../../../format/files/files.ts';
import { decodeText } from '../../../format/files/text.ts';

/** A `.csd` whose orchestra starts on line 6 when the interface is one line long. */
export function csd(json: unknown, orchestra = '', score = '', options = '') {
  return `<Cabbage>
${typeof json === 'string' ? json : JSON.stringify(json)}
</Cabbage>
<CsoundSynthesizer><CsOptions>${options}</CsOptions>
<CsInstruments>
${orchestra}
</CsInstruments>
<CsScore>
${score}
</CsScore>
</CsoundSynthesizer>
`;
}

export const form = (...widgets: object[]) => ({ widgets: [{ type: 'form' }, ...widgets] });

/** The first file is the `.csd`. A list of names stands for files that hold their own names. */
export function project(files: Record<string, string | Uint8Array>, names: string[] = []) {
  const entries = [...Object.entries(files), ...names.map((name) => [name, name])].map(([path, content]) => [
    path,
    typeof content === 'string' ? new TextEncoder().encode(content) : content,
  ]);
  return { main: entries[0][0], files: new MemoryFiles(entries) };
}

export const textOf = ({ main, files }, path = main) => decodeText(files.read(path));
export const said = (diagnostics) => diagnostics.map(({ file, line, message }) => `${file ?? ''}:${line} ${message}`);
