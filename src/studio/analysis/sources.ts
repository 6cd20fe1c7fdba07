import type { AnalysisOptions, Sound } from '../../analysis/analyser.ts';
import { basename } from '../../format/files/paths.ts';
import type { Widget } from '../../format/model.ts';
import type { GenTableProps } from '../../format/widgets/gen-table.ts';
import { fileKind } from '../../project/file-kinds.ts';
import type { Studio } from '../api.ts';

/** Something that can be analysed. */
export interface Source {
  /** A project path, or a genTable's id. */
  name: string;
  title: string;
  /** What the genTable is set to, so that what is saved is what it shows. */
  parameters?: AnalysisOptions['parameters'];
  overlay?: string;
  read(): Promise<Sound>;
}

export function isSound(path: string): boolean {
  return fileKind(path) === 'sound';
}

/** What the genTables are showing, then the project's sound files. */
export function sourcesOf({ instrument, project }: Studio): Source[] {
  const shown = instrument.controls.widgets.nodes.flatMap(({ props }): Source | [] => {
    const table = instrument.shownTables(props.id).find(Boolean);
    if (!table || table.loaded < table.samples.length) return [];
    const { id, analysis, overlays, file } = props as Widget & GenTableProps;
    const title = `${table.table === undefined ? basename(file) : `Table ${table.table}`}, as shown in “${id}”`;
    return { name: id, title, parameters: analysis, overlay: overlays[0], read: () => Promise.resolve(table) };
  });
  const files = project.files
    .paths()
    .filter(isSound)
    .map((path) => ({
      name: path,
      title: path,
      read: () => instrument.csound.decodeSound(project.files.read(path) ?? new Uint8Array(), path),
    }));
  return [...shown, ...files];
}
