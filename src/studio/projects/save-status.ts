import { html, type TemplateResult } from 'lit';
import { Check, CircleAlert, HardDrive } from 'lucide';
import { icon } from '../../player/ui/icon.ts';
import type { Banner } from '../api.ts';
import { toast } from '../ui/toasts.ts';
import { DISK, type Workspace } from './workspace.ts';

/** The word beside the project's name. */
export function renderSaveStatus({ current: { status }, id }: Workspace): TemplateResult {
  const { state } = status;
  const isKept = status.state === 'offline' && status.kept;
  const trouble = (words: string): TemplateResult => html`${icon(CircleAlert, 13)} ${words}`;
  const where = id === DISK ? 'on disk' : 'in this browser';
  const [content, hint] = {
    untouched: ['Unchanged', 'It joins your projects when you change it'],
    saving: ['Saving…', `Changes are saved ${where} as you work`],
    saved: [
      id === DISK ? html`${icon(HardDrive, 13)} Saved to disk` : html`${icon(Check, 13)} Saved`,
      `Changes are saved ${where} as you work`,
    ],
    conflict: [trouble('Not saved'), 'Choose which version to keep'],
    failed: [trouble('Not saved'), 'Download a copy to keep your work'],
    offline: [
      trouble('Cut off'),
      isKept ? 'Your changes are kept in this browser' : 'Your latest changes are not kept yet',
    ],
    deleted: [trouble('Deleted'), 'It was deleted in another tab'],
    missing: [trouble('File deleted'), 'The instrument is now only on screen'],
  }[state];
  return html`<span class="save-status" data-state=${state} ?data-kept=${isKept} title=${hint}>${content}</span>`;
}

function subjectOf([first, ...others]: readonly string[], one: string, several: string): string {
  return others.length > 0 ? `“${first}” and ${others.length} more ${several}` : `“${first}” ${one}`;
}

/** Says why the project is not being saved, and offers the ways out. */
export function saveBanner(workspace: Workspace, runCommand: (id: string) => void): Banner | undefined {
  const { autosave, id } = workspace;
  const { status } = workspace.current;
  const download = { label: 'Download a copy', run: () => runCommand('export.bundle') };
  if (status.state === 'offline') {
    const cause = status.message.replace(/\.$/, '');
    const next = `Your changes are kept in this browser, and are saved when you open the address that savoy prints for this folder on port ${location.port}.`;
    return {
      severity: 'warning',
      message: `This page is cut off from the disk. ${cause}. ${next}`,
      actions: [download],
    };
  }
  if (status.state === 'deleted') {
    const actions = [
      { label: 'Keep it', run: () => autosave.touch() },
      { label: 'Your projects', run: () => runCommand('project.list') },
    ];
    return {
      severity: 'warning',
      message: 'This project was deleted in another tab. Changing it here brings it back.',
      actions,
    };
  }
  if (status.state === 'missing') {
    const actions = [{ label: 'Save it again', run: () => workspace.current.saveMainAgain() }];
    return {
      severity: 'warning',
      message: `“${status.path}” was deleted ${id === DISK ? 'from the disk' : 'in another tab'}.`,
      actions,
    };
  }
  if (status.state === 'failed') {
    const { paths } = status;
    const what = !paths
      ? 'Your changes are'
      : paths.length === 0
        ? 'The controls’ positions are'
        : subjectOf(paths, 'is', 'are');
    return {
      severity: 'error',
      message: `${what} not being saved: ${status.message.replace(/\.$/, '')}.${paths ? ' Everything else is saved.' : ''}`,
      actions: [
        download,
        ...(id === DISK ? [] : [{ label: 'Manage projects', run: () => runCommand('project.list') }]),
        { label: 'Try again', run: () => Promise.all([autosave.flush({ again: true }), workspace.kept.flush()]) },
      ],
    };
  }
  if (status.state !== 'conflict') return undefined;
  const subject = subjectOf(status.paths, 'was', 'were');
  const keepBoth = async (): Promise<void> => {
    const copy = await workspace.duplicate(id);
    await autosave.resolve('theirs');
    const action = { label: 'Open it', run: () => workspace.openStored(copy) };
    toast('Your version is kept as a copy in this browser', { severity: 'success', action });
  };
  return {
    severity: 'warning',
    message: `${subject} ${status.removed ? 'renamed or deleted' : 'changed'} ${id === DISK ? 'on disk' : 'in another tab'} while you were editing. Which version do you want? The other stays in the history.`,
    actions: [
      { label: 'Keep mine', run: () => autosave.resolve('mine') },
      { label: id === DISK ? 'Load from disk' : 'Load the other', run: () => autosave.resolve('theirs') },
      { label: 'Keep both', run: keepBoth },
      { label: 'Compare', run: () => runCommand('history.show') },
    ],
  };
}
