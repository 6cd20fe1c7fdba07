import type { ChangeSet, EditorSelection, Transaction } from '@codemirror/state';

/** What takes one file back to how it was. */
export interface Reversal {
  changes: ChangeSet;
  selection: EditorSelection;
}

export type Step = Map<string, Reversal>;

const MAX_STEPS = 1000;
/** Typing that goes on in one place without this long a pause is one step. */
const TYPING_PAUSE_MS = 600;

function reversalOf({ changes, startState }: Transaction): Reversal {
  return { changes: changes.invert(startState.doc), selection: startState.selection };
}

function touches({ changes }: Transaction, earlier: Reversal | undefined): boolean {
  let found = false;
  changes.iterChangedRanges((from, to) => (found ||= earlier?.changes.touchesRange(from, to) !== false));
  return earlier !== undefined && found;
}

/** One undo history for all of a project's files. CodeMirror's own belongs to a single file. */
export class History {
  readonly #steps = { undo: [] as Step[], redo: [] as Step[] };
  #last: { merge: unknown; time: number } | undefined;

  has(direction: 'undo' | 'redo'): boolean {
    return this.#steps[direction].length > 0;
  }

  /** Adds a step, or extends the last when it had the same `merge` key. */
  record(edits: ReadonlyMap<string, Transaction>, merge?: unknown): void {
    const { undo, redo } = this.#steps;
    const step: Step =
      (merge !== undefined && merge === this.#last?.merge && undo.pop()) || new Map<string, Reversal>();
    for (const [path, transaction] of edits) {
      const [earlier, reversal] = [step.get(path), reversalOf(transaction)];
      step.set(path, earlier ? { ...earlier, changes: reversal.changes.compose(earlier.changes) } : reversal);
    }
    if (undo.push(step) > MAX_STEPS) undo.shift();
    redo.length = 0;
    this.#last = { merge, time: Date.now() };
  }

  /** Adds what the user did in the editor. */
  recordInput(path: string, transaction: Transaction): void {
    const typed = ['input.type', 'delete.backward', 'delete.forward'].some((event) => transaction.isUserEvent(event));
    const recent = Date.now() - (this.#last?.time ?? 0) < TYPING_PAUSE_MS;
    const goesOn = recent || transaction.isUserEvent('input.type.compose');
    if (typed && !(goesOn && touches(transaction, this.#steps.undo.at(-1)?.get(path)))) this.#last = undefined;
    this.record(new Map([[path, transaction]]), typed ? this : undefined);
  }

  /** Takes back the latest step in one direction: `prepare` turns each file's reversal into a transaction. */
  travel(
    direction: 'undo' | 'redo',
    prepare: (path: string, reversal: Reversal) => Transaction,
  ): Map<string, Transaction> | undefined {
    const step = this.#steps[direction].pop();
    if (!step) return undefined;
    const edits = new Map([...step].map(([path, reversal]) => [path, prepare(path, reversal)]));
    const back: Step = new Map([...edits].map(([path, transaction]) => [path, reversalOf(transaction)]));
    this.#steps[direction === 'undo' ? 'redo' : 'undo'].push(back);
    this.#last = undefined;
    return edits;
  }

  /** Follows a file to its new path, or with no `to` forgets it. */
  move(from: string, to?: string): void {
    for (const direction of ['undo', 'redo'] as const) {
      this.#steps[direction] = this.#steps[direction].filter((step) => {
        const reversal = step.get(from);
        step.delete(from);
        if (reversal && to !== undefined) step.set(to, reversal);
        return step.size > 0;
      });
    }
    this.#last = undefined;
  }
}
