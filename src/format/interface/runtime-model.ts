/** What an interface can ask of its host, and learn from it, with no Csound code. */

/** Each action, with the words of a button that has none of its own. */
export const ACTION_TITLES = {
  undo: 'Undo',
  redo: 'Redo',
  nextPreset: 'Next',
  previousPreset: 'Previous',
  loadPreset: 'Load',
  savePreset: 'Save as',
  saveCurrentPreset: 'Save',
  revertCurrentPreset: 'Revert',
  saveAsDefaultPreset: 'Set default',
  openPresetsMenu: 'Presets',
  openPresetsSettings: 'Manage presets',
  openMenu: 'Menu',
  openGlobalSettings: 'Settings',
  showControlSetup: 'MIDI',
  displayAbout: 'About',
  openManual: 'Manual',
} as const;
export type Action = keyof typeof ACTION_TITLES;
export const ACTIONS = Object.keys(ACTION_TITLES) as Action[];

/** The host's values as they are before anything is known. Labels and links read them as channels. */
export const MODEL_VALUES = {
  'dsp.sample_rate': 0,
  'dsp.connected_inputs_count': 0,
  'dsp.connected_outputs_count': 0,
  'current_preset.name': 'Default',
  'current_preset.modified': 0,
  'current_preset.path': '',
  'current_preset.absolute_path': '',
};
export type ModelValues = typeof MODEL_VALUES;

export function isModelValue(name: string): name is keyof ModelValues {
  return Object.hasOwn(MODEL_VALUES, name);
}

/** What a label can show of its `parameter`. */
export type ParameterField =
  'value' | 'unit' | 'name' | 'default' | 'min' | 'max' | 'comment' | 'text_value' | 'as_string';

/** Fills in each `{name}`, or `{name?yes:no}`, that `lookUp` knows. Other brackets stay as they are. */
export function fillFields(text: string, lookUp: (name: string) => { text: string; on: boolean } | undefined): string {
  return text.replace(/\{([\w.]+)(?:\?([^{}:]*)(?::([^{}]*))?)?\}/g, (whole, name: string, yes?: string, no = '') => {
    const found = lookUp(name);
    if (!found) return whole;
    return yes === undefined ? found.text : found.on ? yes : (no as string);
  });
}
