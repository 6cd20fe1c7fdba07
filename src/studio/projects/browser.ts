/** The dialog in which a project is chosen: the user's own, an example, or a new one. */

import { html, nothing, type TemplateResult } from 'lit';
import { FilePlus, FileUp, FolderOpen, FolderUp, LayoutGrid } from 'lucide';
import type { App } from '../app.ts';
import { tabList } from '../shell/tabs.ts';
import { showDialog } from '../../player/ui/dialogs.ts';
import { icon } from '../../player/ui/icon.ts';
import { attempt } from '../ui/toasts.ts';
import type { Page, PageContext } from './actions.ts';
import './browser.css';
import { examplesPage } from './examples-page.ts';
import { newPage } from './new-page.ts';
import { projectsPage } from './projects-page.ts';

const TABS = [
  { id: 'projects', title: 'Your projects', icon: FolderOpen },
  { id: 'examples', title: 'Examples', icon: LayoutGrid },
  { id: 'new', title: 'New', icon: FilePlus },
];

const PAGES = { projects: projectsPage, examples: examplesPage, new: newPage };

export async function showBrowser(app: App, first: Page): Promise<void> {
  const closing = new AbortController();
  const made = new Map<Page, () => TemplateResult>();
  let page = first;
  let busy = false;
  await showDialog({
    title: 'Projects',
    width: 960,
    body: (close, update) => {
      const context: PageContext = {
        app,
        signal: closing.signal,
        update,
        turnTo(next) {
          page = next;
          update();
        },
        choose(open) {
          if (busy) return;
          busy = true;
          void attempt(() => open().then(() => close())).then(() => (busy = false));
        },
      };
      const pick = (folder: boolean) => () => {
        close();
        app.runCommand(folder ? 'project.openFolder' : 'project.open');
      };
      if (!made.has(page)) made.set(page, PAGES[page](context));
      return html`<div class="browser">
        <div class="browser-bar">
          ${tabList('Kinds of project', TABS, page, (id) => context.turnTo(id as Page))}
          <button class="button quiet" @click=${pick(false)}>${icon(FileUp, 15)} Open a .csd or zip…</button>
          <button class="button quiet" @click=${pick(true)}>${icon(FolderUp, 15)} Open a folder…</button>
        </div>
        <div class="browser-page" role="tabpanel" aria-label=${TABS.find(({ id }) => id === page)?.title ?? nothing}>
          ${made.get(page)!()}
        </div>
      </div>`;
    },
  });
  closing.abort();
}
