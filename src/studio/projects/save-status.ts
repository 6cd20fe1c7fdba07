import { html, type TemplateResult } from 'lit';
import { Check, CircleAlert, HardDrive } from 'lucide';
import type { Banner } from '../api.ts';
import { icon } from '../../player/ui/icon.ts';
import { toast } from '../ui/toasts.ts';
import { DISK, type Workspace } from './workspace.ts';

/** The word beside the project's name. */
export function renderSaveStatus({ autosave, id }: Workspace): TemplateResult {
  const { state } = autosave.status;
  const where = id === DISK ? 'on disk' : 'in this browser';
  const [content, hint] = {
    untouched: ['Unchanged', 'It joins your projects when you change it'],
    saving: ['Saving…', `Changes are saved ${where} as you work`],
    saved: [
      id === DISK ? html`${icon(HardDrive, 13)} Saved to disk` : html`${icon(Check, 13)} Saved`,
      `Changes are saved ${where} as you work`,
    ],
    conflict: [html`${icon(CircleAlert, 13)} Not saved`, 'Choose which version to keep'],
    failed: [html`${icon(CircleAlert, 13)} Not saved`, 'Download a copy to keep your work'],
  }[state];
  return html`<span class="save-status" data-state=${state} title=${hint}>${content}</span>`;
}

/** Says why the project is not being saved, and offers the ways out. */
export function saveBanner(workspace: Workspace, runCommand: (id: string) => void): Banner | undefined {
  const { autosave, id } = workspace;
  const { status } = autosave;
  if (status.state === 'failed') {
    return {
      severity: 'error',
      message: `Your changes are not being saved: ${status.message.replace(/\.$/, '')}.`,
      actions: [
        { label: 'Download a copy', run: () => runCommand('export.bundle') },
        ...(id === DISK ? [] : [{ label: 'Manage projects', run: () => runCommand('project.list') }]),
        { label: 'Try again', run: () => autosave.flush() },
      ],
    };
  }
  if (status.state !== 'conflict') return undefined;
  const [first, ...others] = status.paths;
  const subject = others.length > 0 ? `“${first}” and ${others.length} more were` : `“${first}” was`;
  const keepBoth = async (): Promise<void> => {
    const copy = await workspace.duplicate(id);
    await autosave.resolve('theirs');
    const action = { label: 'Open it', run: () => workspace.openStored(copy) };
    toast('Your version is kept as a copy in this browser', { severity: 'success', action });
  };
  return {
    severity: 'warning',
    message: `${subject} changed ${id === DISK ? 'on disk' : 'in another tab'} while you were editing. Which version do you want?`,
    actions: [
      { label: 'Keep mine', run: () => autosave.resolve('mine') },
      { label: id === DISK ? 'Load from disk' : 'Load the other', run: () => autosave.resolve('theirs') },
      { label: 'Keep both', run: keepBoth },
    ],
  };
}
