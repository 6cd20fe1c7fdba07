import type { AnalysisOptions, Sound } from '../../analysis/analyser.ts';
import { findFile } from '../../format/files/files.ts';
import { basename, dirname } from '../../format/files/paths.ts';
import type { Widget } from '../../format/model.ts';
import type { GenTableProps } from '../../format/widgets/gen-table.ts';
import { fileKind } from '../../project/file-kinds.ts';
import type { Studio } from '../api.ts';
import { soundName } from './sound-name.ts';

/** Something that can be analysed. */
export interface Source {
  /** A project path, or a genTable's id. */
  id: string;
  title: string;
  /** What the genTable is set to, so that what is saved is what it shows. */
  parameters?: AnalysisOptions['parameters'];
  overlay?: string;
  read(): Promise<Sound>;
  /** What its features are saved under. It follows the sound, since one genTable shows many in turn. */
  name(): Promise<string>;
}

export function isSound(path: string): boolean {
  return fileKind(path) === 'sound';
}

/** What the genTables are showing, then the project's sound files. */
export function sourcesOf({ instrument, project }: Studio): Source[] {
  const { controls, csound } = instrument;
  const read = (path: string): Promise<Sound> => csound.decodeSound(project.files.read(path) ?? new Uint8Array(), path);
  const shown = controls.widgets.nodes.flatMap(({ props }): Source | [] => {
    const table = instrument.shownTables(props.id).find(Boolean);
    if (!table || table.loaded < table.length) return [];
    const { id, analysis, overlays, file } = props as Widget & GenTableProps;
    const title = `${table.table === undefined ? basename(file) || 'The sound' : `Table ${table.table}`}, as shown in “${id}”`;
    const name = (): Promise<string> => {
      const named = [...controls.widgets.channelIds.map((channel) => String(controls.value(channel))), file];
      const paths = named
        .filter(isSound)
        .flatMap((each) => findFile(project.files, each, [dirname(project.main)]) ?? []);
      return soundName(table, id, paths, read);
    };
    return { id, title, parameters: analysis, overlay: overlays[0], read: () => Promise.resolve(table), name };
  });
  const files = project.files
    .paths()
    .filter(isSound)
    .map((path) => ({ id: path, title: path, read: () => read(path), name: () => Promise.resolve(path) }));
  return [...shown, ...files];
}
