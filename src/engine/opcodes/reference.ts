/** What the editor's completion says about the opcodes that Savoy adds. It holds no engine code, so a page may import it. */

export interface OpcodeReference {
  name: string;
  /** The usual calls, in Csound's classic syntax. The first is the commonest. */
  signatures: string[];
  summary: string;
}

/** The name, the summary, then the signatures. Each `opcodes/<family>/reference.ts` exports a list of these. */
export type ReferenceRow = readonly [name: string, summary: string, ...signatures: string[]];

const families = import.meta.glob<ReferenceRow[]>('./*/reference.ts', { eager: true, import: 'default' });

export const OPCODE_REFERENCE: readonly OpcodeReference[] = Object.values(families)
  .flat()
  .map(([name, summary, ...signatures]) => ({ name, summary, signatures }));
