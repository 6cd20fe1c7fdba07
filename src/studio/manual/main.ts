/** The manual, as a page of its own, so that it can lie open beside the studio. */

import { html, nothing, render, type TemplateResult } from 'lit';
import { unsafeHTML } from 'lit/directives/unsafe-html.js';
import { Theme } from '../shell/theme.ts';
import { toHtml } from './markdown.ts';
import { addressOf, contents, HOME, PAGES, resolve, search, type Page } from './pages.ts';

const page = PAGES.get(new URLSearchParams(location.search).get('page') ?? '') ?? HOME;
const article = unsafeHTML(toHtml(page.blocks, resolve));

function renderContents(): TemplateResult[] {
  const entry = (one: Page): TemplateResult =>
    html`<a href=${addressOf(one)} aria-current=${one.name === page.name ? 'page' : nothing}>${one.title}</a>`;
  return contents().map(
    ({ title, pages }) =>
      html`<div class="heading">${title}</div>
        ${pages.map(entry)}`,
  );
}

function renderFound(query: string): TemplateResult {
  const found = search(query);
  return html`<div class="heading" role="status">${found.length || 'Nothing'} found</div>
    ${found.map(({ page: { title }, heading, address }) => html`<a href=${address}>${heading}${heading === title ? nothing : html`<small>${title}</small>`}</a>`)}`;
}

function show(query = ''): void {
  const typed = (event: Event): void => show((event.target as HTMLInputElement).value.trim());
  render(
    html`<nav aria-label="Manual">
        <a class="home" href=${addressOf(HOME)}><img src="icon.svg" alt="" width="24" height="24" />Savoy manual</a>
        <input class="input" type="search" placeholder="Search" aria-label="Search the manual" @input=${typed} />
        <div class="links">${query === '' ? renderContents() : renderFound(query)}</div>
      </nav>
      <main>${article}</main>`,
    document.body,
  );
}

new Theme(() => undefined);
document.title = page === HOME ? 'Savoy manual' : `${page.title} · Savoy manual`;
show();
for (const example of document.querySelectorAll('pre')) void import('./code.ts').then(({ colour }) => colour(example));
document.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest' });
document.getElementById(location.hash.slice(1))?.scrollIntoView();
