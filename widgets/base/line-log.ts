/** The lines of a console, kept so that a new one costs the same however many there are. */

/** A new line lays out and paints its whole parent, and what that leaves behind fragments the browser's heap. */
const LINES_IN_A_BLOCK = 25;

/**
 * Drops the layout of the blocks that have scrolled out of sight, until they are seen, selected or found again. In
 * Chromium each line's layout would keep alive a page of the heap that is otherwise garbage.
 */
function shelveBlocks(log: HTMLElement): void {
  // Chromium lays out whatever is within one and a half windows of the view.
  const top = Math.min(0, log.getBoundingClientRect().top) - 1.6 * innerHeight;
  const passed = ([...log.children] as HTMLElement[])
    .filter((block) => !block.style.contentVisibility && block.getBoundingClientRect().bottom < top)
    .map((block) => [block, block.offsetHeight] as const);
  for (const [block, height] of passed) {
    // `content-visibility` makes no layout for what is out of sight, but would keep the one that is there.
    block.style.display = 'none';
    void getComputedStyle(block).display;
    Object.assign(block.style, { display: '', contentVisibility: 'auto', containIntrinsicHeight: `auto ${height}px` });
  }
}

/** Adds lines to the end of an element, in blocks, and drops the oldest beyond `limit`. */
export function appendLines(log: HTMLElement, lines: readonly HTMLElement[], limit: number): void {
  if (lines.length + (log.lastElementChild?.childElementCount ?? 0) > LINES_IN_A_BLOCK) shelveBlocks(log);
  for (const line of lines) {
    if (!log.lastElementChild || log.lastElementChild.childElementCount === LINES_IN_A_BLOCK)
      log.appendChild(document.createElement('div')).style.contain = 'content';
    log.lastElementChild!.append(line);
  }
  let extra = -limit;
  for (const block of log.children) extra += block.childElementCount;
  for (; extra > 0; extra--) {
    const oldest = log.firstElementChild!;
    oldest.firstElementChild!.remove();
    if (oldest.childElementCount === 0) oldest.remove();
  }
}

export const linesOf = (log: HTMLElement): Element[] => [...log.children].flatMap((block) => [...block.children]);
