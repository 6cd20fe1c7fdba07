import { CopyPlus, PencilLine, RotateCcw, Save, Trash2, TriangleAlert, Undo2 } from 'lucide';
import type { Studio } from '../api.ts';
import { showMenu, type MenuItem } from '../ui/index.ts';

async function saveAs(studio: Studio): Promise<void> {
  const { presets } = studio.instrument;
  const name = await studio.prompt({
    title: 'Save a preset',
    label: 'Name',
    value: presets.unusedName,
    confirm: 'Save',
    validate: (answer) => presets.nameProblem(answer),
  });
  if (name === undefined) return;
  const taken = presets.find(name);
  const question = { title: 'Replace the preset?', message: `There is already a preset called “${taken}”.` };
  if (taken === undefined || (await studio.confirm({ ...question, confirm: 'Replace', danger: true }))) {
    presets.save(name);
  }
}

/** The defaults are the instrument's text, so saving over them asks for a name. */
export async function save(studio: Studio): Promise<void> {
  const { presets } = studio.instrument;
  if (presets.current === undefined) await saveAs(studio);
  else presets.save();
}

async function rename(studio: Studio, name: string): Promise<void> {
  const { presets } = studio.instrument;
  const renamed = await studio.prompt({
    title: 'Rename the preset',
    label: 'Name',
    value: name,
    confirm: 'Rename',
    validate: (answer) =>
      (presets.find(answer) ?? name) === name ? presets.nameProblem(answer) : 'Another preset has this name.',
  });
  if (renamed !== undefined) presets.rename(name, renamed);
}

async function remove(studio: Studio, name: string): Promise<void> {
  const { presets } = studio.instrument;
  const message = `“${name}” will be removed from the project. The controls stay where they are.`;
  if (await studio.confirm({ title: 'Delete the preset?', message, confirm: 'Delete', danger: true })) {
    presets.remove(name);
  }
}

export function showPresetMenu(studio: Studio, anchor: HTMLElement): void {
  const { presets } = studio.instrument;
  const { current, modified, names, problem } = presets;
  const disabled = current === undefined;
  const items: MenuItem[] = [
    { label: 'Save', icon: Save, keys: 'Mod-Alt-s', run: () => save(studio) },
    { label: 'Save as…', icon: CopyPlus, run: () => saveAs(studio) },
    { label: 'Rename…', icon: PencilLine, disabled, run: () => rename(studio, current!) },
    { label: 'Delete…', icon: Trash2, disabled, run: () => remove(studio, current!) },
    'separator',
    { label: 'Revert', icon: Undo2, disabled: !modified, run: () => presets.revert() },
    { label: 'Reset to default', icon: RotateCcw, run: () => presets.reset() },
  ];
  if (names.length > 0 || problem) items.push('separator', { heading: 'Presets' });
  for (const name of names) items.push({ label: name, checked: name === current, run: () => presets.load(name) });
  if (problem)
    items.push({ label: problem, icon: TriangleAlert, danger: true, run: () => studio.log(problem, 'error') });
  showMenu(anchor, items);
}
