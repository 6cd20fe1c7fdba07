/** What `--preset`, `--set` and `--clip` mean to one instrument. */

import { statSync } from 'node:fs';
import * as native from 'node:path';
import type { TimedControl } from '../../bridge/timeline.ts';
import type { RunFiles } from '../../engine/files/run-files.ts';
import type { Clip } from '../../format/clip/clip.ts';
import { hasErrors, messageOf, type Diagnostic } from '../../format/diagnostic.ts';
import { findFile, mediaFolders, unusedPath, stateOf, type FileTree, type Project } from '../../format/files/files.ts';
import { csoundPath, join } from '../../format/files/paths.ts';
import { readInstrument } from '../../format/instrument.ts';
import type { Instrument } from '../../format/model.ts';
import { isList, itemNamed } from '../../format/widgets/lists.ts';
import { InstrumentState } from '../../state/instrument-state.ts';
import { readPresetText } from '../../state/presets/folder-bank.ts';
import { Presets } from '../../state/presets/presets.ts';
import { WidgetSet } from '../../state/widget-set.ts';
import { Folder } from '../files/folder.ts';
import { readInput } from '../files/open-project.ts';
import { toNumber } from '../arguments/command.ts';

/** As with a file button in the studio, what is chosen joins the project, here only for as long as the command runs. */
function choose(name: string, { main, files }: Project<RunFiles>, opened: FileTree): string {
  const onDisk = statSync(name, { throwIfNoEntry: false });
  const fromRoot = opened instanceof Folder && onDisk ? native.relative(opened.root, name) : undefined;
  const inside = onDisk
    ? fromRoot && findFile(files, fromRoot, [''])
    : findFile(files, name, mediaFolders(main).reverse());
  if (inside) return csoundPath(inside);
  const path = unusedPath(files, join(mediaFolders(main)[0]!, native.basename(name)));
  files.accept(path, readInput(name));
  return csoundPath(path);
}

/** Neither a widget nor the code names it, so it is likely to be a slip. */
function isUnknown(channel: string, instrument: Instrument, widgets: WidgetSet): boolean {
  return (
    widgets.boundTo(channel).length === 0 &&
    !hasErrors(instrument.diagnostics) &&
    !instrument.text.includes(`"${channel}"`)
  );
}

/** A warning for each lane that will move nothing, as with another instrument's clip. */
export function strayLanes({ lanes }: Clip, instrument: Instrument, project: Project<RunFiles>): Diagnostic[] {
  const widgets = new WidgetSet(instrument.widgets, project);
  return lanes
    .filter(({ channel }) => isUnknown(channel, instrument, widgets))
    .map(({ channel }) => ({
      severity: 'warning',
      line: 0,
      message: `The clip has a lane for "${channel}", but no widget has that channel`,
    }));
}

/** Gives each value the type of its channel. Throws for one that its control could not take. */
export function resolveControls(
  controls: readonly TimedControl[],
  project: Project<RunFiles>,
  opened: FileTree,
  diagnostics: Diagnostic[],
): TimedControl[] {
  if (controls.length === 0) return [];
  const instrument = readInstrument(project);
  const widgets = new WidgetSet(instrument.widgets, project);
  return controls.map((control) => {
    const text = String(control.value);
    const number = toNumber(text);
    const { widget, channel } = widgets.boundTo(control.channel)[0] ?? {};
    if (isUnknown(control.channel, instrument, widgets)) {
      diagnostics.push({ severity: 'warning', line: 0, message: `No widget has the channel "${control.channel}"` });
    }
    if (control.ramp && channel?.type === 'string' && !(widget && isList(widget)))
      throw new Error(`--set ${control.channel} cannot be a ramp, since the channel holds text`);
    if (control.ramp) return { ...control, value: number };
    if (widget?.type === 'fileButton' && text !== '') return { ...control, value: choose(text, project, opened) };
    if (widget && channel && isList(widget)) {
      const { min, max } = channel.range;
      const item = itemNamed(widget, text);
      const isIndex = number >= min && number <= max && widget.items.length > 0;
      if (isIndex && (channel.type === 'number' || item === undefined)) return { ...control, value: number };
      if (item !== undefined) return { ...control, value: item };
      // The orchestra may fill the list before the control is moved.
      const mayBeFilled = instrument.text
        .split('\n')
        .some((line) => /\bcabbageSet\b/.test(line) && line.includes(`"${control.channel}"`));
      const choices = widget.items.length > 0 ? `, which are numbered from ${min} to ${max}` : '';
      const message = `"${text}" is not one of the items of "${control.channel}"${choices}`;
      if (!mayBeFilled) diagnostics.push({ severity: 'warning', line: 0, message });
      if (Number.isFinite(number)) return { ...control, value: number };
    }
    if (channel?.type === 'number' && !Number.isFinite(number)) {
      throw new Error(`--set ${control.channel} needs a number, not "${text}"`);
    }
    return channel?.type === 'string' || !Number.isFinite(number) ? control : { ...control, value: number };
  });
}

/** The instrument's state as its text or its bundle gives it, and then as a preset of the project's, or a file, does. */
export function startingState(project: Project<RunFiles>, preset: string | undefined): InstrumentState {
  const store = new InstrumentState(readInstrument(project).widgets, project);
  const state = stateOf(project);
  if (state) store.restore(state);
  if (preset === undefined) return store;
  const presets = new Presets(project, store);
  if (presets.find(preset) !== undefined) presets.load(preset);
  else if (statSync(preset, { throwIfNoEntry: false })) {
    try {
      store.restore(readPresetText(readInput(preset), store.widgets));
    } catch (cause) {
      throw new Error(`cannot use the preset "${preset}": ${messageOf(cause)}`, { cause });
    }
  } else {
    const known = presets.names.map((name) => `"${name}"`).join(', ');
    throw new Error(
      `"${preset}" is neither a preset nor a file. ${presets.problem ?? (known ? `The presets are ${known}` : 'The instrument has no presets')}`,
    );
  }
  return store;
}
