/** The ways to fill a strip. */

import { AudioLines, Copy, FileMusic, FolderOpen, Mic, Piano } from 'lucide';
import { bufferOf } from '../../audio/devices/sounds.ts';
import { messageOf } from '../../format/diagnostic.ts';
import { basename, stem } from '../../format/files/paths.ts';
import { listExamples, loadExample } from '../../project/examples.ts';
import { fileKind } from '../../project/file-kinds.ts';
import { BrowserStateKeeper, ProjectState } from '../../project/storage/project-state.ts';
import { StoreKeeper } from '../../project/storage/store-keeper.ts';
import { ProjectStore } from '../../project/storage/store.ts';
import type { Studio } from '../api.ts';
import { keptSnapshot, stateInRecord } from '../projects/kept-state.ts';
import { pickFiles, showMenu, type MenuItem } from '../ui/index.ts';
import type { Board } from './board.ts';
import { instrumentSource } from './instrument-source.ts';
import { inputSource, soundSource } from './sources.ts';

/** The rest are added from their own menus in the list of files. */
const MAX_LISTED_FILES = 8;

function section(heading: string, items: MenuItem[]): MenuItem[] {
  return items.length > 0 ? [{ heading }, ...items] : [];
}

export class Adding {
  readonly #studio: Studio;
  readonly #board: Board;
  readonly #store = new ProjectStore();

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
      { label: 'The audio input', icon: Mic, run: () => this.#addInput() },
      ...section('In this project', paths.sort().slice(0, MAX_LISTED_FILES).map(ofProject)),
    ]);
  }

  /** A sound or an instrument of the open project. */
  async addFile(path: string): Promise<void> {
    const { main, files } = this.#studio.project;
    if (path === main) this.#addCopy();
    else if (fileKind(path) === 'sound') await this.#addSound(path, files.read(path) ?? new Uint8Array());
    else this.#board.add(stem(path), instrumentSource({ name: stem(path), main: path, files }));
  }

  #addCopy(): void {
    const { project, session } = this.#studio;
    const name = `${project.name} copy`;
    const source = instrumentSource({ ...project, name, state: session.store.capture('all') });
    this.#board.add(name, source);
  }

  async #showInstruments(anchor: HTMLElement): Promise<void> {
    const [records, examples] = await Promise.all([this.#store.list().catch(() => []), listExamples().catch(() => [])]);
    const projects = records.filter(({ deleted }) => !deleted);
    const items = [
      ...section(
        'Your projects',
        projects.map(({ id, name }) => ({ label: name, run: () => this.#addStored(id) })),
      ),
      ...section(
        'Examples',
        examples.map((example) => ({
          label: example.title,
          run: async () =>
            this.#board.add(example.title, instrumentSource({ ...(await loadExample(example)), name: example.title })),
        })),
      ),
    ];
    if (items.length === 0) throw new Error('There are no other instruments in this browser');
    showMenu(anchor, items);
  }

  async #addStored(id: string): Promise<void> {
    const { details, files } = await StoreKeeper.load(this.#store, id);
    const { name, main } = details;
    const state = keptSnapshot(await ProjectState.load(new BrowserStateKeeper(id)), main) ?? stateInRecord(details);
    this.#board.add(name, instrumentSource({ name, main, files, state }));
  }

  async #pickSounds(): Promise<void> {
    for (const file of await pickFiles({ accept: 'audio/*', multiple: true })) {
      await this.#addSound(file.name, new Uint8Array(await file.arrayBuffer()));
    }
  }

  async #addSound(path: string, bytes: Uint8Array): Promise<void> {
    const sound = await this.#studio.session.engines.offline.decodeSound(bytes, path);
    let buffer: AudioBuffer;
    try {
      buffer = bufferOf(sound);
    } catch (cause) {
      throw new Error(`"${path}" cannot be played: ${messageOf(cause)}`, { cause });
    }
    this.#board.add(stem(path), soundSource(buffer));
  }

  #addInput(): void {
    this.#board.add('Input', inputSource(this.#studio), { muted: true });
  }
}
