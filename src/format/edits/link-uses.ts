import { renameInFormula } from '../links/formula.ts';
import type { Draft } from './draft.ts';
import { linkList } from './links.ts';
import { Names } from './names.ts';
import type { Syntax } from './syntax.ts';
import { replace } from './tree.ts';

/** Makes the interface's links, and each `parameter` of a label or a button, follow a channel or a widget to its new name. */
export function renameInLinks(draft: Draft, from: string, to: string): void {
  const names = Names.of(draft.instrument);
  const follow = (name: string): string =>
    name === from || (name.startsWith(`${from}.`) && !names.has(name)) ? to + name.slice(from.length) : name;
  const rewrite = (node: Syntax | undefined, change: (text: string) => string): void => {
    const text = node?.json;
    if (typeof text === 'string') replace(node!, change(text), draft.style);
  };
  for (const { value: link } of linkList(draft)?.entries ?? []) {
    for (const ends of [link.find('from'), link.find('to')]) {
      for (const { value } of ends?.entries ?? []) rewrite(value, follow);
      rewrite(ends, (text) => text.replace(/[^;,\s](?:[^;,]*[^;,\s])?/g, follow));
    }
    // In a formula `x` is the link's own value.
    rewrite(link.find('formula'), (formula) =>
      renameInFormula(formula, (name) => (name === 'x' ? name : follow(name))),
    );
  }
  for (const { props, source } of draft.instrument.widgets) {
    if (props.parameter && source) rewrite(draft.widget(props.id).find('parameter'), follow);
  }
}
