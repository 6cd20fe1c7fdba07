import type { Draft } from './draft.ts';
import { Names } from './names.ts';
import type { Syntax } from './syntax.ts';
import { replace } from './tree.ts';

const FORMULA_NAME = /(?<![\w$.])[a-z_$][\w$.]*/gi;

/** Makes the interface's links follow a channel or a widget to its new name. */
export function renameInLinks(draft: Draft, from: string, to: string): void {
  const names = Names.of(draft.instrument);
  const follow = (name: string): string =>
    name === from || (name.startsWith(`${from}.`) && !names.has(name)) ? to + name.slice(from.length) : name;
  const rewrite = (node: Syntax | undefined, change: (text: string) => string): void => {
    const text = node?.json;
    if (typeof text === 'string') replace(node!, change(text), draft.style);
  };
  const links = draft.root.find('links') ?? draft.form.find('links');
  for (const { value: link } of links?.entries ?? []) {
    for (const ends of [link.find('from'), link.find('to')]) {
      for (const { value } of ends?.entries ?? []) rewrite(value, follow);
      rewrite(ends, (text) => text.replace(/[^;,\s](?:[^;,]*[^;,\s])?/g, follow));
    }
    // In a formula `x` is the link's own value, and a name before a bracket is a function.
    rewrite(link.find('formula'), (formula) =>
      formula.replace(FORMULA_NAME, (name, at: number) =>
        name === 'x' || /^\s*\(/.test(formula.slice(at + name.length)) ? name : follow(name),
      ),
    );
  }
}
