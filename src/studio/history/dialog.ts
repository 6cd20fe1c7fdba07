/** The dialog with a project's versions and its bin. */

import { html, nothing, type TemplateResult } from 'lit';
import { Bookmark, BookmarkPlus, CircleAlert, CircleCheck, FileQuestion, History, Pencil, Trash2 } from 'lucide';
import { messageOf } from '../../format/diagnostic.ts';
import { basename } from '../../format/files/paths.ts';
import { decodeText } from '../../format/files/text.ts';
import { fileKind, isText } from '../../project/file-kinds.ts';
import { alreadyBack, differences, restore, type Difference } from '../../project/history/restore.ts';
import {
  BIN_DAYS,
  MAX_AUTOMATIC_VERSIONS,
  MAX_HISTORY_BYTES,
  storedBytes,
  type HistoryIndex,
  type Version,
} from '../../project/history/versions.ts';
import { projectNameProblem } from '../../project/names.ts';
import type { Studio } from '../api.ts';
import { tabList } from '../shell/tabs.ts';
import { attempt, emptyState, formatSize, icon, iconButton, showDialog } from '../ui/index.ts';
import { renderDifference, rowsOf } from './difference.ts';
import { named } from '../../project/history/history.ts';
import './history.css';

type Tab = 'versions' | 'bin';

const TABS = [
  { id: 'versions', title: 'Versions', icon: History },
  { id: 'bin', title: 'Bin', icon: Trash2 },
];
const MAX_COMPARED_BYTES = 2 ** 21;
const MAX_FILES_SHOWN = 300;
const MAX_FILES_NAMED = 5;

function when(time: number): string {
  const isToday = new Date(time).toDateString() === new Date().toDateString();
  const clock = new Date(time).toLocaleTimeString(undefined, { timeStyle: 'short' });
  return `${isToday ? 'Today' : new Date(time).toLocaleDateString(undefined, { dateStyle: 'medium' })}, ${clock}`;
}

function titleOf({ kind, label, files }: Version): string {
  if (kind !== 'bin') return label;
  return files.length === 1 ? basename(files[0]!.path) : named(files.map(({ path }) => path));
}

class HistoryView {
  readonly #studio: Studio;
  update: () => void = () => undefined;
  #tab: Tab;
  #index: HistoryIndex | undefined;
  #problem: string | undefined;
  #version: Version | undefined;
  #differences: Difference[] | undefined;
  #file: Difference | undefined;
  #preview: TemplateResult | undefined;

  constructor(studio: Studio, tab: Tab) {
    this.#studio = studio;
    this.#tab = tab;
  }

  async load(): Promise<void> {
    try {
      const { history, project } = this.#studio;
      const back = await alreadyBack((await history.read()).versions, project.files);
      if (back.length > 0) await history.remove(back);
      [this.#index, this.#problem] = [await history.read(), undefined];
    } catch (error) {
      this.#problem = messageOf(error);
    }
    const listed = this.#listed;
    await this.#choose(listed.find(({ id }) => id === this.#version?.id) ?? listed[0]);
  }

  render(): TemplateResult {
    const index = this.#index;
    const turnTo = (id: string): void => {
      this.#tab = id as Tab;
      void attempt(() => this.#choose(this.#listed[0]));
    };
    return html`<div class="history">
      <div class="history-bar">
        ${tabList('Parts of the history', TABS, this.#tab, turnTo)}
        <button class="button" @click=${() => attempt(() => this.#saveVersion())}>
          ${icon(BookmarkPlus, 15)} Save a version…
        </button>
      </div>
      <div class="history-page" role="tabpanel" aria-label=${this.#tab === 'bin' ? 'Bin' : 'Versions'}>
        ${this.#page()}
      </div>
      <p class="history-size">
        ${index ? `${formatSize(storedBytes(index))} of ${MAX_HISTORY_BYTES / 2 ** 30} GB.` : ''} The last
        ${MAX_AUTOMATIC_VERSIONS} automatic versions are kept, deleted files for ${BIN_DAYS} days, and named versions
        until you delete them.
      </p>
    </div>`;
  }

  get #listed(): Version[] {
    return (this.#index?.versions ?? []).filter(({ kind }) => (kind === 'bin') === (this.#tab === 'bin')).reverse();
  }

  #page(): TemplateResult | typeof nothing {
    const version = this.#version;
    if (this.#problem) return emptyState(CircleAlert, 'The history cannot be read', this.#problem);
    if (!this.#index) return nothing;
    if (!version && this.#tab === 'bin')
      return emptyState(Trash2, 'The bin is empty', 'Files that are deleted from the project wait here.');
    if (!version)
      return emptyState(
        History,
        'No versions yet',
        'One is kept at each Run that works, and before a file is overwritten or deleted.',
      );
    return html`<ul class="history-list" aria-label="Newest first">
        ${this.#listed.map(
          (each) =>
            html`<li>
              <button aria-current=${each.id === version.id} @click=${() => attempt(() => this.#choose(each))}>
                <strong>${each.kind === 'named' ? icon(Bookmark, 13) : nothing}${titleOf(each)}</strong>
                <span>${each.kind === 'bin' ? `${each.label} · ` : ''}${when(each.time)}</span>
              </button>
            </li>`,
        )}
      </ul>
      ${this.#details(version)}`;
  }

  #details(version: Version): TemplateResult {
    const [all, isBin] = [this.#differences, version.kind === 'bin'];
    const change = ({ then, now }: Difference): string =>
      isBin
        ? formatSize(then!.size)
        : !then
          ? 'added since, so Restore all deletes it'
          : now
            ? 'changed since'
            : 'deleted since';
    return html`<section class="history-details" aria-label=${titleOf(version)}>
      <header>
        <h3 class="truncate">${titleOf(version)}</h3>
        ${isBin ? nothing : iconButton(Pencil, version.kind === 'named' ? 'Rename this version' : 'Name this version, and keep it', () => attempt(() => this.#name(version)))}
        ${iconButton(Trash2, isBin ? 'Delete for good' : 'Delete this version', () => attempt(() => this.#remove(version)))}
        <button
          class="button primary"
          ?disabled=${!all?.length}
          @click=${() => attempt(() => this.#restore(version, all!))}
        >
          ${isBin ? 'Put back' : 'Restore all'}
        </button>
      </header>
      ${all?.length === 0 ? emptyState(CircleCheck, 'No differences', 'The project is now as it was in this version.') : nothing}
      ${
        all?.length
          ? html`<ul class="history-files" aria-label="Files">
                ${all.slice(0, MAX_FILES_SHOWN).map(
                  (file) =>
                    html`<li ?data-current=${file === this.#file}>
                      <button aria-current=${file === this.#file} @click=${() => attempt(() => this.#show(file))}>
                        <span class="truncate">${file.path}</span><small>${change(file)}</small>
                      </button>
                      ${
                        file.then && all.length > 1
                          ? html`<button
                              class="button quiet"
                              aria-label="Restore ${file.path}"
                              @click=${() => attempt(() => this.#restore(version, [file]))}
                            >
                              Restore
                            </button>`
                          : nothing
                      }
                    </li>`,
                )}
                ${all.length > MAX_FILES_SHOWN ? html`<li><small>and ${all.length - MAX_FILES_SHOWN} more</small></li>` : nothing}
              </ul>
              <div class="history-preview" tabindex="0" role="region" aria-label="Difference">${this.#preview}</div>`
          : nothing
      }
    </section>`;
  }

  async #choose(version: Version | undefined): Promise<void> {
    if (version?.id !== this.#version?.id) this.#differences = this.#preview = this.#file = undefined;
    this.#version = version;
    this.update();
    const found = version && (await differences(version, this.#studio.project.files));
    if (this.#version !== version) return;
    this.#differences = found;
    const first = [this.#file?.path, this.#studio.project.main].flatMap(
      (wanted) => found?.find(({ path }) => path === wanted) ?? [],
    );
    await this.#show(first[0] ?? found?.[0]);
  }

  async #show(file: Difference | undefined): Promise<void> {
    this.#file = file;
    const preview = file && (await this.#previewOf(file));
    if (this.#file === file) this.#preview = preview;
    this.update();
  }

  async #previewOf({ path, then, now }: Difference): Promise<TemplateResult> {
    const old = then && (await this.#studio.history.content(then));
    if (then && !old)
      return emptyState(
        CircleAlert,
        'This copy is gone',
        'It was a large file, and it was changed while the project was closed.',
      );
    const isComparable = [old, now].every(
      (bytes) => !bytes || (bytes.length <= MAX_COMPARED_BYTES && isText(path, bytes)),
    );
    const isBin = this.#tab === 'bin';
    if (isComparable)
      return renderDifference(rowsOf(old && decodeText(old), now && decodeText(now)), [
        isBin ? 'When it was deleted' : then ? 'In this version' : 'Not in this version',
        'Now',
      ]);
    const sizes = [
      old && `${formatSize(old.length)} ${isBin ? 'when it was deleted' : 'in this version'}`,
      now && `${formatSize(now.length)} now`,
    ];
    return emptyState(FileQuestion, 'There is no text to compare', `${sizes.filter(Boolean).join(', and ')}.`);
  }

  #askName(title: string, value: string): Promise<string | undefined> {
    return this.#studio.prompt({ title, label: 'Name', value, confirm: 'Save', validate: projectNameProblem });
  }

  async #saveVersion(): Promise<void> {
    const count = this.#index?.versions.filter(({ kind }) => kind === 'named').length ?? 0;
    const name = await this.#askName('Save a version', `Version ${count + 1}`);
    if (name === undefined) return;
    await this.#studio.history.save(name);
    [this.#tab, this.#version] = ['versions', undefined];
    await this.load();
  }

  async #name(version: Version): Promise<void> {
    const name = await this.#askName('Name this version', version.kind === 'named' ? version.label : '');
    if (name !== undefined) await this.#studio.history.name(version, name);
  }

  async #remove(version: Version): Promise<void> {
    const message = `“${titleOf(version)}” will be gone from the history. This cannot be undone.`;
    const isSure = await this.#studio.confirm({ title: 'Delete for good?', message, confirm: 'Delete', danger: true });
    if (isSure) await this.#studio.history.remove([version.id]);
  }

  /** Asks first when files would be deleted, or when what is replaced cannot be kept. */
  async #mayRestore(version: Version, wanted: readonly Difference[]): Promise<boolean> {
    const studio = this.#studio;
    const deleted = wanted.flatMap(({ path, then }) => (then ? [] : path));
    if (deleted.includes(studio.project.main) && !version.files.some(({ path }) => fileKind(path) === 'instrument')) {
      throw new Error('This version has no instrument, so its files can only be restored one by one');
    }
    const list = deleted
      .slice(0, MAX_FILES_NAMED)
      .map((path) => `“${path}”`)
      .join(', ');
    const more = deleted.length > MAX_FILES_NAMED ? ` and ${deleted.length - MAX_FILES_NAMED} more` : '';
    const message = `What was added since this version will be deleted, and kept in the bin for ${BIN_DAYS} days: ${list}${more}.`;
    if (
      deleted.length > 0 &&
      !(await studio.confirm({ title: 'Restore all?', message, confirm: 'Restore', danger: true }))
    )
      return false;
    const problem = await studio.history.secure(
      'Before a restore',
      wanted.map(({ path }) => path),
    );
    const warning = `The files as they are now cannot be kept in the history: ${problem}.`;
    return (
      problem === undefined ||
      studio.confirm({ title: 'Replace them for good?', message: warning, confirm: 'Restore', danger: true })
    );
  }

  async #restore(version: Version, wanted: readonly Difference[]): Promise<void> {
    const studio = this.#studio;
    const isBin = version.kind === 'bin';
    if (!isBin && !(await this.#mayRestore(version, wanted))) return;
    const { written, missing } = await restore(studio.history, studio.project.files, wanted, { beside: isBin });
    if (isBin && wanted.length === this.#differences?.length && missing.length === 0)
      await studio.history.remove([version.id]);
    const done = isBin
      ? `Put back ${named(written)}`
      : `Restored ${wanted.length > 1 || written.length === 0 ? 'the version' : named(written)}`;
    if (missing.length > 0)
      studio.toast(`No copy is left of ${missing.map((path) => `“${path}”`).join(', ')}`, { severity: 'error' });
    else studio.toast(done, { severity: 'success' });
    await this.load();
  }
}

export async function showHistory(studio: Studio, tab: Tab): Promise<void> {
  const view = new HistoryView(studio, tab);
  const load = (): void => void attempt(() => view.load());
  const unsubscribe = studio.history.changes.subscribe(load);
  load();
  await showDialog({
    title: 'History',
    width: 1120,
    body(_close, update) {
      view.update = update;
      return view.render();
    },
  });
  unsubscribe();
}
