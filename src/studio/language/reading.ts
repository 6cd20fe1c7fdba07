import type { Extension } from '@codemirror/state';
import { blocks } from './blocks.ts';
import { languageOf } from './highlighting.ts';
import { look } from './look.ts';

/** What the editor needs merely to show a file: its colours and its blocks. */
export async function forReading(path: string): Promise<Extension> {
  return [(await languageOf(path)) ?? [], blocks(path), look];
}
