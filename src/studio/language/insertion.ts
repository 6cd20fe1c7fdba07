/** Puts a completion into a string, whose closing quote may or may not have been typed. */

import { insertCompletionText, pickedCompletion, snippet, type Completion } from '@codemirror/autocomplete';
import type { EditorState } from '@codemirror/state';

type Apply = Exclude<Completion['apply'], string | undefined>;

/** The end of the string that the cursor is in, or the cursor itself when the next quote belongs to another string. */
function stringEnd(state: EditorState, position: number): number {
  const rest = /^[^",:(){}[\]]*"/.exec(state.sliceDoc(position, state.doc.lineAt(position).to));
  return position + (rest?.[0].length ?? 0);
}

/** Replaces the rest of the string, closing quote included, with some text. */
export function finishString(text: string): Apply {
  return (view, completion, from, to) =>
    view.dispatch({
      ...insertCompletionText(view.state, text, from, stringEnd(view.state, to)),
      annotations: pickedCompletion.of(completion),
    });
}

/** Writes a property's name and the start of its value, unless it has one. `value` is a snippet. */
export function finishKey(name: string, value: string, quoted: boolean): Apply {
  return (view, completion, from, to) => {
    const end = quoted ? stringEnd(view.state, to) : to;
    const hasValue = /^\s*:/.test(view.state.sliceDoc(end, end + 40));
    snippet(`${quoted ? '' : '"'}${name}"${hasValue ? '${}' : `: ${value}`}`)(view, completion, from, end);
  };
}
