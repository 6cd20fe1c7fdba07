import {
  closeSearchPanel,
  findNext,
  findPrevious,
  getSearchQuery,
  replaceAll,
  replaceNext,
  SearchQuery,
  setSearchQuery,
} from '@codemirror/search';
import type { EditorState } from '@codemirror/state';
import { runScopeHandlers, type EditorView, type Panel } from '@codemirror/view';
import { html, render } from 'lit';
import { live } from 'lit/directives/live.js';
import { ArrowDown, ArrowUp, CaseSensitive, Regex, Replace, ReplaceAll, WholeWord, X, type IconNode } from 'lucide';
import { iconButton } from '../../player/ui/icon.ts';

const MAX_COUNTED = 999;

function tally(state: EditorState, query: SearchQuery): string {
  if (!query.valid) return query.search === '' ? '' : 'Invalid';
  const cursor = query.getCursor(state);
  let [count, current] = [0, 0];
  for (let match = cursor.next(); !match.done; match = cursor.next()) {
    if (++count > MAX_COUNTED) return `${MAX_COUNTED}+`;
    if (match.value.from === state.selection.main.from) current = count;
  }
  return current > 0 ? `${current} of ${count}` : `${count} found`;
}

/** Find and replace, in the studio's own controls. */
export function searchPanel(view: EditorView): Panel {
  const dom = Object.assign(document.createElement('div'), { className: 'search-panel' });
  const set = (change: Partial<SearchQuery>): void =>
    view.dispatch({ effects: setSearchQuery.of(new SearchQuery({ ...getSearchQuery(view.state), ...change })) });
  const update = (): void => {
    const query = getSearchQuery(view.state);
    const field = (key: 'search' | 'replace', label: string): unknown =>
      html`<input
        class="input"
        name=${key}
        aria-label=${label}
        placeholder=${label}
        main-field=${key === 'search' ? 'true' : 'false'}
        .value=${live(query[key])}
        @input=${(event: Event) => set({ [key]: (event.target as HTMLInputElement).value })}
      />`;
    const option = (node: IconNode, label: string, key: 'caseSensitive' | 'wholeWord' | 'regexp'): unknown =>
      iconButton(node, label, () => set({ [key]: !query[key] }), { pressed: query[key] });
    render(
      html`${field('search', 'Find')}
        <div>
          ${iconButton(ArrowUp, 'Previous match', () => findPrevious(view))}
          ${iconButton(ArrowDown, 'Next match', () => findNext(view))}
          <span class="muted" role="status">${tally(view.state, query)}</span>
          ${iconButton(X, 'Close search', () => closeSearchPanel(view))}
        </div>
        ${field('replace', 'Replace with')}
        <div>
          ${iconButton(Replace, 'Replace', () => replaceNext(view))}
          ${iconButton(ReplaceAll, 'Replace all', () => replaceAll(view))}
          ${option(CaseSensitive, 'Match case', 'caseSensitive')} ${option(WholeWord, 'Whole words', 'wholeWord')}
          ${option(Regex, 'Regular expression', 'regexp')}
        </div>`,
      dom,
    );
  };
  dom.addEventListener('keydown', (event) => {
    if (runScopeHandlers(view, event, 'search-panel')) return event.preventDefault();
    const { target, key, shiftKey, ctrlKey, metaKey } = event;
    if (key !== 'Enter' || ctrlKey || metaKey || !(target instanceof HTMLInputElement)) return;
    event.preventDefault();
    if (target.name === 'replace') replaceNext(view);
    else (shiftKey ? findPrevious : findNext)(view);
  });
  update();
  return { dom, top: true, update, mount: () => dom.querySelector('input')?.select() };
}
