import { MemoryFiles } from '../files/files.ts';
import { readInstrument } from '../instrument.ts';

export function projectOf(text: string | Uint8Array, others: Record<string, string | Uint8Array> = {}) {
  const entries = Object.entries({ 'main.csd': text, ...others }).map(
    ([path, content]) => [path, typeof content === 'string' ? new TextEncoder().encode(content) : content] as const,
  );
  return { main: 'main.csd', files: new MemoryFiles(entries) };
}

export function withInterface(json: unknown) {
  const body = typeof json === 'string' ? json : JSON.stringify(json, null, 1);
  return `<Cabbage>\n${body}\n</Cabbage>\n<CsoundSynthesizer>\n<CsInstruments>\n</CsInstruments>\n</CsoundSynthesizer>\n`;
}

/** The strict nodes of some widgets, after a form. */
export function nodesOf(widgets: object[], others: Record<string, string> = {}) {
  return readInstrument(projectOf(withInterface({ widgets: [{ type: 'form' }, ...widgets] }), others)).widgets;
}
