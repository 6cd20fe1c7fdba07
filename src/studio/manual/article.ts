/** Draws a page of the manual. */

import { html, type TemplateResult } from 'lit';
import { until } from 'lit/directives/until.js';
import { plainText, type Block, type Span } from './markdown.ts';
import { resolve } from './pages.ts';

function renderSpan(span: Span): unknown {
  if (typeof span === 'string') return span;
  if (span.kind === 'code') return html`<code>${span.text}</code>`;
  const inner = span.spans.map(renderSpan);
  if (!('target' in span)) return span.kind === 'strong' ? html`<strong>${inner}</strong>` : html`<em>${inner}</em>`;
  const address = resolve(span.target);
  if (address === undefined) return inner;
  return span.kind === 'link'
    ? html`<a href=${address}>${inner}</a>`
    : html`<img src=${address} alt=${plainText(span.spans)} />`;
}

function renderTable([head = [], ...rows]: Span[][][]): TemplateResult {
  const heading = (cell: Span[]): TemplateResult =>
    cell.length > 0 ? html`<th>${cell.map(renderSpan)}</th>` : html`<td></td>`;
  return html`<div class="wide" tabindex="0">
    <table>
      <thead>
        <tr>
          ${head.map(heading)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          (cells) =>
            html`<tr>
              ${cells.map((cell) => html`<td>${cell.map(renderSpan)}</td>`)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;
}

export function renderBlock(block: Block): TemplateResult {
  switch (block.kind) {
    case 'heading': {
      const words = block.spans.map(renderSpan);
      if (block.level === 1) return html`<h1>${words}</h1>`;
      return block.level === 2 ? html`<h2 id=${block.id}>${words}</h2>` : html`<h3 id=${block.id}>${words}</h3>`;
    }
    case 'paragraph':
      return html`<p>${block.spans.map(renderSpan)}</p>`;
    case 'code': {
      const code = import('./code.ts').then(({ coloured }) => coloured(block.text, block.language));
      return html`<pre class="wide" tabindex="0">${until(code, block.text)}</pre>`;
    }
    case 'list': {
      const items = block.items.map((blocks) => html`<li>${blocks.map(renderBlock)}</li>`);
      return block.ordered
        ? html`<ol>
            ${items}
          </ol>`
        : html`<ul>
            ${items}
          </ul>`;
    }
    case 'table':
      return renderTable(block.rows);
  }
}
