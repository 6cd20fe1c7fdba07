/** Renames or moves a file or folder of the open project, and has everything that names it follow. */

import { decodeSnapshot, encodeSnapshot, type ChannelValues } from '../../format/files/snapshot.ts';
import { equal, isObject, type Json } from '../../format/json/json.ts';
import { movedPath, type Move } from '../../project/file-operations.ts';
import { planMove } from '../../project/moves/plan.ts';
import type { ProjectState } from '../../project/storage/project-state.ts';
import type { FollowValue } from '../../state/changes.ts';
import { MOVED, RENAME } from '../../state/renames.ts';
import { fileKind } from '../../project/file-kinds.ts';
import type { Studio } from '../api.ts';
import type { DocumentSet } from '../editor/documents.ts';
import { compareSection } from '../projects/kept-state.ts';
import type { Workspace } from '../projects/workspace.ts';
import { toast } from '../ui/toasts.ts';

export type Stage = Pick<Studio, 'instrument' | 'run'>;

function followInSnapshot(json: Json | undefined, follow: FollowValue): Json | undefined {
  const followed = (values: ChannelValues = []): ChannelValues => values.map(([id, value]) => [id, follow(id, value)]);
  try {
    const snapshot = decodeSnapshot(json);
    return encodeSnapshot({ ...snapshot, values: followed(snapshot.values), defaults: followed(snapshot.defaults) });
  } catch {
    // Opening the instrument says what is wrong with it.
    return json;
  }
}

function followInKept(kept: ProjectState, path: string, follow: FollowValue, isLive: boolean): void {
  const [state, compare] = [kept.get('instruments', path), kept.get('bench', compareSection(path))];
  const followed = isLive ? state : followInSnapshot(state, follow);
  if (!equal(followed, state)) kept.set('instruments', path, () => followed);
  if (!isObject(compare) || compare.other === undefined) return;
  const other = followInSnapshot(compare.other, follow)!;
  kept.set('bench', compareSection(path), () => ({ ...compare, other }));
}

/** `folders` are the empty folders that the project has afterwards. Throws before anything has changed, or not at all. */
export function moveFiles(
  move: Move,
  folders: string[],
  workspace: Workspace,
  documents: DocumentSet,
  stage: Stage,
): void {
  const { project, kept } = workspace;
  const { files, main } = project;
  const { moves, edits, presets, followers } = planMove(project, move);
  const gone = moves.filter(({ stays }) => !stays);
  const [nextMain, wasPlaying] = [movedPath(main, move), stage.instrument.state === 'playing'];

  // The state follows before the text does, or an edited default would take the place of the chosen file.
  const isLast = (from: string): boolean => fileKind(from) === 'instrument' || edits.some(({ path }) => path === from);
  const copy = ({ from, to }: Move): void =>
    files.write(to, files.read(from)!, { modified: files.stat(from)?.modified });
  moves.filter(({ from }) => !isLast(from)).forEach(copy);
  stage.instrument.controls.followFiles(followers.get(main)!);
  for (const [path, follow] of followers) followInKept(kept, path, follow, path === main);
  for (const { from, to } of gone) workspace.moveState(from, to);
  documents.edit(edits);
  for (const [path, bytes] of presets) files.write(path, bytes, { origin: RENAME });
  moves.filter(({ from }) => isLast(from)).forEach(copy);

  for (const { from, to } of gone) documents.moved(from, to);
  workspace.describe({ main: nextMain, folders });
  // A database that is open must let go of its file, but any other may be read again by the orchestra that is playing.
  for (const { from } of gone) files.remove(from, { origin: fileKind(from) === 'database' ? undefined : MOVED });
  if (nextMain !== main) {
    // The instrument that has just left the stage may have saved itself once more.
    kept.set('instruments', main, () => undefined);
    if (wasPlaying) void stage.run({ alone: true });
  }
  if (edits.length > 0) {
    const paths = new Intl.ListFormat('en-GB').format(new Set(edits.map(({ path }) => movedPath(path, move))));
    toast(`Updated ${edits.length === 1 ? 'a file name' : `${edits.length} file names`} in ${paths}.`);
  }
}
