/** Two texts side by side, with what differs marked and long runs of equal lines folded. */

import { diffArrays, diffWordsWithSpace } from 'diff';
import { html, type TemplateResult } from 'lit';

const CONTEXT_LINES = 3;
/** Past this many changed lines, the two are shown as wholly different. */
const MAX_EDITS = 4000;
const MAX_ROWS = 3000;

interface Line {
  number: number;
  text: string;
}

/** A number stands for that many equal lines, left out. */
export type Row = { left?: Line; right?: Line; same: boolean } | number;

export function rowsOf(before: string | undefined, after: string | undefined): Row[] {
  const [a = [], b = []] = [before, after].map((text) => text?.replace(/\n$/, '').split('\n'));
  const parts = diffArrays(a, b, { maxEditLength: MAX_EDITS }) ?? [
    { removed: true, added: false, count: a.length },
    { removed: false, added: true, count: b.length },
  ];
  const rows: Row[] = [];
  let [i, j, removed, added] = [0, 0, 0, 0];
  const left = (): Line => ({ text: a[i]!, number: ++i });
  const right = (): Line => ({ text: b[j]!, number: ++j });
  const pairOff = (): void => {
    for (; removed > 0 || added > 0; removed--, added--) {
      rows.push({ left: removed > 0 ? left() : undefined, right: added > 0 ? right() : undefined, same: false });
    }
    removed = added = 0;
  };
  for (const [index, part] of parts.entries()) {
    if (part.removed) removed += part.count;
    else if (part.added) added += part.count;
    else {
      pairOff();
      const [head, tail] = [index === 0 ? 0 : CONTEXT_LINES, index === parts.length - 1 ? 0 : CONTEXT_LINES];
      const equal = Array.from({ length: part.count }, (): Row => ({ left: left(), right: right(), same: true }));
      const folded = part.count - head - tail;
      if (folded > 1) equal.splice(head, folded, folded);
      for (const row of equal) rows.push(row);
    }
  }
  pairOff();
  return rows;
}

function cells(line: Line | undefined, other: Line | undefined, same: boolean, side: 'then' | 'now'): TemplateResult {
  if (!line)
    return html`<td class="number absent"></td>
      <td class="absent"></td>`;
  const [before, after] = side === 'then' ? [line, other] : [other, line];
  const words = same || !other ? undefined : diffWordsWithSpace(before!.text, after!.text, { maxEditLength: 200 });
  const text = words?.flatMap(({ added, removed, value }) => {
    if (side === 'then' ? added : removed) return [];
    return removed ? html`<del>${value}</del>` : added ? html`<ins>${value}</ins>` : value;
  });
  const kind = same ? '' : side;
  return html`<td class="number ${kind}">${line.number}</td>
    <td class="text ${kind}">${text ?? line.text}</td>`;
}

export function renderDifference(rows: readonly Row[], titles: readonly [then: string, now: string]): TemplateResult {
  const note = (words: string): TemplateResult =>
    html`<tr class="fold">
      <td colspan="4">${words}</td>
    </tr>`;
  return html`<table class="difference">
    <colgroup>
      <col class="numbers" />
      <col />
      <col class="numbers" />
      <col />
    </colgroup>
    <thead>
      <tr>
        ${titles.map((title) => html`<th colspan="2" scope="colgroup">${title}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows.slice(0, MAX_ROWS).map((row) =>
        typeof row === 'number'
          ? note(`${row.toLocaleString('en')} lines are the same`)
          : html`<tr>
              ${cells(row.left, row.right, row.same, 'then')}${cells(row.right, row.left, row.same, 'now')}
            </tr>`,
      )}
      ${rows.length > MAX_ROWS ? note(`${(rows.length - MAX_ROWS).toLocaleString('en')} more lines are not shown`) : ''}
    </tbody>
  </table>`;
}
