import { html, nothing, type TemplateResult } from 'lit';
import { History } from 'lucide';
import type { LoggedQuery } from '../../database/sqlite/query-log.ts';
import { emptyState } from '../ui/index.ts';
import { duration, sentence } from './grid.ts';

const CLOCK = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });

/** Recent queries, newest first. `edit` is called with the one that is chosen. */
export function renderQueries(queries: readonly LoggedQuery[], edit: (query: LoggedQuery) => void): TemplateResult {
  if (queries.length === 0) {
    return emptyState(
      History,
      'No queries yet',
      'The instrument’s and your own appear here, with their times and errors.',
    );
  }
  const line = (query: LoggedQuery): TemplateResult =>
    html`<tr class=${query.error === undefined ? '' : 'failed'}>
      <td class="muted">${CLOCK.format(query.at)}</td>
      <td class="muted">${query.database}</td>
      <td class="sql">
        <button class="mono truncate" title=${query.sql} @click=${() => edit(query)}>${query.sql || '(empty)'}</button>
        ${query.error === undefined ? nothing : html`<div class="error-text">${sentence(query.error)}</div>`}
      </td>
      <td class="number muted">${query.count.toLocaleString('en-GB')}</td>
      <td class="number">${duration(query.ms)}</td>
    </tr>`;
  return html`<div class="db-queries">
    <table class="table" aria-label="Recent queries">
      <thead>
        <tr>
          <th>When</th>
          <th>Database</th>
          <th>Query</th>
          <th class="number">Runs</th>
          <th class="number">Time</th>
        </tr>
      </thead>
      <tbody>
        ${queries.map(line)}
      </tbody>
    </table>
  </div>`;
}
