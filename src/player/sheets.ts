/** Groups sibling widgets into sheets, so that on a crowded form a change repaints one sheet and not the whole form. */

export const SHEET_SIZE = 64;
/** Fewer widgets gain nothing from layers, and more would need too many of them. */
const CROWD = { least: 200, most: 64 * SHEET_SIZE };
/** A layer that was made for its transform would not be drawn sharp again after a zoom. */
const LAYER = 'position:absolute;will-change:opacity';

/**
 * The z-index of each sheet that can be a layer of its own, given its widgets' in written order. A sheet cannot when a
 * widget of another sheet lies between two of its own.
 */
export function layersOf(zIndexes: readonly number[]): (number | undefined)[] {
  const sheets = Array.from({ length: Math.ceil(zIndexes.length / SHEET_SIZE) }, () => ({ runs: 0, zIndex: 0 }));
  const stack = zIndexes.map((zIndex, index) => ({ zIndex, sheet: sheets[Math.floor(index / SHEET_SIZE)]! }));
  stack.sort((a, b) => a.zIndex - b.zIndex);
  stack.forEach(({ sheet, zIndex }, place) => {
    if (sheet !== stack[place - 1]?.sheet) Object.assign(sheet, { runs: sheet.runs + 1, zIndex });
  });
  const crowded = zIndexes.length >= CROWD.least && zIndexes.length <= CROWD.most;
  return sheets.map(({ runs, zIndex }) => (crowded && runs === 1 ? zIndex : undefined));
}

/** Makes the container hold these widgets in order. A widget is one element or more. */
export function fillSheets(container: HTMLElement, widgets: readonly HTMLElement[][]): void {
  const sheets = Array.from({ length: Math.ceil(widgets.length / SHEET_SIZE) }, (_, index) => {
    const sheet = (container.children[index] as HTMLElement | undefined) ?? document.createElement('div');
    fill(sheet, widgets.slice(index * SHEET_SIZE, (index + 1) * SHEET_SIZE).flat());
    return sheet;
  });
  fill(container, sheets);
}

/** Lifts the sheets that can be layers. The others have no box, and so no say in what lies over what. */
export function stackSheets(container: HTMLElement, zIndexes: readonly number[]): void {
  layersOf(zIndexes).forEach((zIndex, index) => {
    const style = zIndex === undefined ? 'display:contents' : `${LAYER};z-index:${zIndex}`;
    (container.children[index] as HTMLElement).style.cssText = style;
  });
}

/** Puts the elements in order, moving as few as possible: a move loses focus and reloads a frame. */
export function fill(container: HTMLElement, wanted: readonly HTMLElement[]): void {
  const keep = new Set<Element>(wanted);
  for (const child of [...container.children]) if (!keep.has(child)) child.remove();
  let next = container.firstElementChild;
  for (const element of wanted) {
    if (element === next) next = next.nextElementSibling;
    else container.insertBefore(element, next);
  }
}
