import type { Extension } from '@codemirror/state';
import { blocks } from './blocks.ts';
import { languageOf } from './highlighting.ts';

export async function extensionFor(path: string): Promise<Extension> {
  return [(await languageOf(path)) ?? [], blocks(path)];
}
