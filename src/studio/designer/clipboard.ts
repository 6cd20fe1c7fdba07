/** Widgets travel as JSON text, so they can be pasted into the editor or another tab, and from them. */

import type { Designer } from './designer.ts';
import type { Position } from './geometry.ts';
import { copy, paste } from './operations.ts';

/** Stands in where a browser keeps its clipboard from a menu. */
let lastCopied = '';

/** `transfer` is that of a copy event, when there is one. */
export function copyToClipboard(designer: Designer, transfer?: DataTransfer | null): void {
  lastCopied = copy(designer);
  if (transfer) transfer.setData('text/plain', lastCopied);
  else navigator.clipboard?.writeText(lastCopied).catch(() => undefined);
}

export function pasteText(designer: Designer, text: string | undefined, at?: Position): void {
  paste(designer, (text || lastCopied).replace(/\r\n?/g, '\n'), at);
}

export async function pasteFromClipboard(designer: Designer, at?: Position): Promise<void> {
  pasteText(designer, await navigator.clipboard?.readText().catch(() => undefined), at);
}
