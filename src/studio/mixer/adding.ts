/** The ways to fill a strip. */

import { AudioLines, Copy, FileMusic, FolderOpen, Mic, Piano } from 'lucide';
import { SOUND_PICKER_TYPES } from '../../format/files/foreign-sounds.ts';
import { basename, stem } from '../../format/files/paths.ts';
import { encodeSnapshot } from '../../format/files/snapshot.ts';
import { listExamples } from '../../project/examples.ts';
import { fileKind } from '../../project/file-kinds.ts';
import { describeFile } from '../../project/storage/sound-cache.ts';
import type { Studio } from '../api.ts';
import { includedFiles } from '../editor/landmarks.ts';
import { pickFiles, showMenu, type MenuItem } from '../ui/index.ts';
import type { Board } from './board.ts';
import { openFile, projects } from './opening.ts';

/** The rest are added from their own menus in the list of files. */
const MAX_LISTED_FILES = 8;

function section(heading: string, items: MenuItem[]): MenuItem[] {
  return items.length > 0 ? [{ heading }, ...items] : [];
}

export class Adding {
  readonly #studio: Studio;
  readonly #board: Board;

  constructor(studio: Studio, board: Board) {
    this.#studio = studio;
    this.#board = board;
  }

  showMenu(anchor: HTMLElement): void {
    const { main, files } = this.#studio.project;
    const paths = files.paths().filter((path) => path !== main && ['sound', 'instrument'].includes(fileKind(path)));
    const ofProject = (path: string): MenuItem => ({
      label: basename(path),
      icon: fileKind(path) === 'sound' ? AudioLines : Piano,
      run: () => this.addFile(path),
    });
    showMenu(anchor, [
      {
        label: 'A copy of this instrument',
        detail: 'To compare with later changes',
        icon: Copy,
        run: () => this.#addCopy(),
      },
      { label: 'Another instrument…', icon: FolderOpen, run: () => this.#showInstruments(anchor) },
      { label: 'A sound file…', icon: FileMusic, run: () => this.#pickSounds() },
      { label: 'The audio input', icon: Mic, run: () => this.#board.add('Input', { kind: 'input' }) },
      ...section('In this project', paths.sort().slice(0, MAX_LISTED_FILES).map(ofProject)),
    ]);
  }

  /** A sound or an instrument of the open project. */
  addFile(path: string): Promise<void> {
    if (path === this.#studio.project.main) return this.#addCopy();
    if (fileKind(path) === 'sound') return this.#board.add(stem(path), { kind: 'sound', path, loop: true });
    return this.#board.add(stem(path), { kind: 'instrument', path, texts: {}, renamed: {} });
  }

  #addCopy(): Promise<void> {
    const { project, instrument, documents } = this.#studio;
    const code = [project.main, ...includedFiles(project, instrument.model, (path) => documents.text(path))];
    return this.#board.add(`${project.name} copy`, {
      kind: 'instrument',
      path: project.main,
      texts: Object.fromEntries(code.map((path) => [path, documents.text(path)])),
      renamed: {},
      state: encodeSnapshot(instrument.controls.capture('all')),
    });
  }

  async #showInstruments(anchor: HTMLElement): Promise<void> {
    const [records, examples] = await Promise.all([projects.list().catch(() => []), listExamples().catch(() => [])]);
    const item = (kind: 'project' | 'example', id: string, label: string): MenuItem => ({
      label,
      run: () => this.#board.add(label, { kind, id }),
    });
    const items = [
      ...section(
        'Your projects',
        records.flatMap(({ id, name, deleted }) => (deleted ? [] : item('project', id, name))),
      ),
      ...section(
        'Examples',
        examples.map(({ id, title }) => item('example', id, title)),
      ),
    ];
    if (items.length === 0) throw new Error('There are no other instruments in this browser');
    showMenu(anchor, items);
  }

  async #pickSounds(): Promise<void> {
    for (const file of await pickFiles({ accept: SOUND_PICKER_TYPES, multiple: true })) {
      const spec = { kind: 'file', file: describeFile(file), loop: true } as const;
      await this.#board.add(stem(file.name), spec, openFile(this.#studio, file, spec.loop));
    }
  }
}
