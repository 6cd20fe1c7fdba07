/** Gives the manual's examples the editor's colours. */

import { highlightCode } from '@lezer/highlight';
import { html } from 'lit';
import { highlighting } from '../editor/theme.ts';
import { languageOf } from '../language/highlighting.ts';

const EXTENSIONS: Record<string, string> = { csound: 'orc', ts: 'js' };

document.head.append(Object.assign(document.createElement('style'), { textContent: highlighting.module!.getRules() }));

export async function coloured(code: string, name: string): Promise<unknown> {
  const language = await languageOf(`example.${/^<C(abbage|s)/.test(code) ? 'csd' : (EXTENSIONS[name] ?? name)}`);
  if (!language) return code;
  const parts: unknown[] = [];
  const put = (text: string, classes: string): unknown => parts.push(html`<span class=${classes}>${text}</span>`);
  highlightCode(code, language.parser.parse(code), highlighting, put, () => parts.push('\n'));
  return parts;
}
