/** `savoy export`, for every target but audio. */

import * as native from 'node:path';
import { RunFiles } from '../../engine/files/run-files.ts';
import { decodeSound } from '../../engine/files/sound.ts';
import { loadCsound } from '../../engine/wasm/load.ts';
import { hasErrors, type Diagnostic } from '../../format/diagnostic.ts';
import type { FileTree, Project } from '../../format/files/files.ts';
import { join, ROOT_ADVICE } from '../../format/files/paths.ts';
import type { Snapshot } from '../../format/files/snapshot.ts';
import { described } from '../../project/desktop/finding.ts';
import { localTrials } from '../../project/desktop/local-trials.ts';
import { planBundle } from '../../project/export/bundle.ts';
import { planLink } from '../../project/export/link.ts';
import { outputPieces } from '../../project/export/output.ts';
import type { CsoundFinder } from '../../project/export/page/parts.ts';
import type { SiteReader } from '../../project/export/page/runtime.ts';
import { planPlainCsound } from '../../project/export/plain-csound.ts';
import { plainTrial } from '../../project/export/plain-trial.ts';
import type { ExportPlan, ExportSource, Target } from '../../project/export/plan.ts';
import { planSite } from '../../project/export/site.ts';
import { planPlugIn } from '../../project/export/wam/plan.ts';
import type { SoundReader } from '../../project/export/wam/thumbnail.ts';
import { planWebPage } from '../../project/export/web-page.ts';
import { UsageError, type Arguments } from '../arguments/command.ts';
import { readControl } from '../arguments/controls.ts';
import { resolveControls, startingState } from './starting-values.ts';
import { chosenCsound } from '../arguments/csound.ts';
import { Folder } from '../files/folder.ts';
import { openProject, readInput } from '../files/open-project.ts';
import { writeFolder } from '../files/write-folder.ts';
import { writePieces } from '../files/write-pieces.ts';
import { built } from '../installed.ts';
import { DEFAULT_PORT } from '../server/server.ts';
import { counted, describeDiagnostic, plainText, printConsole } from '../terminal.ts';
import { programRunner } from './score-programs.ts';

const trials = localTrials(loadCsound);
const findCsound: CsoundFinder = (spec) => trials.compile(spec);

const readSite: SiteReader = (path) => Promise.resolve(readInput(built('web', path)));

const readSound: SoundReader = async (bytes, name) => decodeSound(await loadCsound(), bytes, name);

const PLANNERS: Record<Target, (source: ExportSource, args: Arguments) => Promise<ExportPlan>> = {
  bundle: (source) => planBundle({ ...source, trials }),
  csound: (source) => planPlainCsound({ ...source, tryPlain: plainTrial(loadCsound) }),
  html: (source) => planWebPage(source, readSite, findCsound),
  site: (source) => planSite(source, readSite, findCsound),
  wam: (source) => planPlugIn(source, { readSite, findCsound, readSound }),
  link: (source, args) => planLink(source, args.text('studio') ?? `http://127.0.0.1:${DEFAULT_PORT}/`),
};

/** The same instrument, as part of a project that is the whole disk. */
function onWholeDisk({ main, files }: Project<Folder>): Project<Folder> & { folder: string } {
  const { root } = native.parse(files.root);
  const folder = native.relative(root, files.root).replaceAll(native.sep, '/');
  const path = join(folder, main);
  return { main: path, files: new Folder(root, { main: path }), folder };
}

/** The state as a bundle left it, and as `--preset` and `--set` change it. */
function stateFor(args: Arguments, project: Project<RunFiles>, opened: FileTree, notes: Diagnostic[]): Snapshot {
  const controls = args.all('set').map(readControl);
  if (controls.some(({ time }) => time)) throw new UsageError('--set takes a time only with --to audio');
  const store = startingState(project, args.text('preset'));
  for (const { channel, value } of resolveControls(controls, project, opened, notes)) store.setControl(channel, value);
  return store.capture('all');
}

export async function exportFiles(
  file: string,
  target: Target,
  output: string | undefined,
  args: Arguments,
): Promise<number> {
  const own = openProject(file, args.text('root'));
  const { folder, ...opened } =
    own.files instanceof Folder && args.has('with-outside')
      ? onWholeDisk({ ...own, files: own.files })
      : { ...own, folder: '' };
  const root = opened.files instanceof Folder ? opened.files.root : undefined;
  const project = { ...opened, files: new RunFiles(opened.files, () => undefined) };
  const notes: Diagnostic[] = [];
  const state = stateFor(args, project, opened.files, notes);
  const everything = args.has('all') || (root === undefined && target === 'bundle');
  const runProgram = programRunner(opened, { allowed: args.all('allow-bin'), print: printConsole });
  const plan = await PLANNERS[target](
    { project: { ...project, state }, root, folder, everything, runProgram, csound: chosenCsound(args) },
    args,
  );

  const savoyOnly = (plan.savoyOnly ?? []).map(described);
  for (const each of [...notes, ...plan.diagnostics, ...savoyOnly])
    console.error(describeDiagnostic(each, file, args.text('root')));
  if (root !== undefined && plan.diagnostics.some(({ message }) => message.includes('is outside the project'))) {
    if (!args.has('with-outside'))
      console.error(`A path leaves the project. ${ROOT_ADVICE}, and --with-outside copies in files from anywhere.`);
  }
  if (hasErrors(plan.diagnostics)) throw new Error(`"${file}" was not exported`);

  // A link that is printed has standard output to itself.
  const isPrinted = output === undefined && !args.has('dry-run');
  const say = isPrinted ? console.error : console.log;
  for (const { name, size } of plan.contents) say(`${String(size).padStart(10)}  ${plainText(name)}`);
  if (plan.unused.length > 0 && !everything) {
    say(
      `Left out: ${counted(plan.unused.length, 'file')} that the instrument does not refer to. --all includes everything.`,
    );
  }
  for (const remark of plan.remarks ?? []) say(plainText(remark));
  if (args.has('dry-run')) return 0;
  if (output === undefined) process.stdout.write(await plan.build());
  else if (plan.folder) say(`Wrote the folder ${output}, ${writeFolder(output, await plan.folder())} bytes`);
  else say(`Wrote ${output}, ${await writePieces(output, outputPieces(await plan.output()))} bytes`);
  return 0;
}
