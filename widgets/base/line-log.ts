/** The lines of a console, kept so that a new one costs the same however many there are. */

/** A new line lays out and paints its whole parent, and what that leaves behind fragments the browser's heap. */
const LINES_IN_A_BLOCK = 25;

/** Adds lines to the end of an element, in blocks, and drops the oldest beyond `limit`. */
export function appendLines(log: HTMLElement, lines: readonly HTMLElement[], limit: number): void {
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
