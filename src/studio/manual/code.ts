/** Gives the manual's examples the editor's colours. */

import { highlightCode } from '@lezer/highlight';
import { highlighting } from '../editor/theme.ts';
import { languageOf } from '../language/highlighting.ts';

const EXTENSIONS: Record<string, string> = { csound: 'orc', ts: 'js' };

document.head.append(Object.assign(document.createElement('style'), { textContent: highlighting.module!.getRules() }));

export async function colour(example: HTMLPreElement): Promise<void> {
  const [code, name = ''] = [example.textContent, example.dataset.language];
  const language = await languageOf(`example.${/^<C(abbage|s)/.test(code) ? 'csd' : (EXTENSIONS[name] ?? name)}`);
  if (!language) return;
  const parts: (Node | string)[] = [];
  const put = (textContent: string, className: string): unknown =>
    parts.push(Object.assign(document.createElement('span'), { textContent, className }));
  highlightCode(code, language.parser.parse(code), highlighting, put, () => parts.push('\n'));
  example.replaceChildren(...parts);
}
