/** The designer's commands by name, with their keys. The list of shortcuts needs these before the designer has loaded. */

export const COMMANDS = {
  cut: ['Cut', 'Mod-x'],
  copy: ['Copy', 'Mod-c'],
  paste: ['Paste', 'Mod-v'],
  duplicate: ['Duplicate', 'Mod-d'],
  delete: ['Delete', 'Delete'],
  selectAll: ['Select all', 'Mod-a'],
  front: ['Bring to front', ']'],
  forward: ['Bring forward', 'Mod-]'],
  backward: ['Send backward', 'Mod-['],
  back: ['Send to back', '['],
  group: ['Group', 'Mod-g'],
  ungroup: ['Ungroup', 'Mod-Shift-g'],
  moveIn: ['Move into a container…', 'Shift-i'],
  moveOut: ['Move out of its container', 'Shift-o'],
  alignLeft: ['Align left', 'Alt-a'],
  alignCentre: ['Align centres', 'Alt-h'],
  alignRight: ['Align right', 'Alt-d'],
  alignTop: ['Align top', 'Alt-w'],
  alignMiddle: ['Align middles', 'Alt-v'],
  alignBottom: ['Align bottom', 'Alt-s'],
  distributeAcross: ['Distribute horizontally', 'Alt-Shift-h'],
  distributeDown: ['Distribute vertically', 'Alt-Shift-v'],
  hide: ['Hide or show', 'Shift-h'],
  read: ['Insert the Csound line that reads it', 'Shift-r'],
  showText: ['Go to its text', 'Shift-t'],
  inspect: ['Go to the inspector', 'F2'],
  addWidget: ['Add a widget…', 'Shift-a'],
  fitForm: ['Fit the form to its widgets', 'Shift-f'],
  grid: ['Snap to grid', 'Shift-g'],
  guides: ['Smart guides', 'Shift-s'],
} as const satisfies Record<string, readonly [title: string, keys: string]>;

export type CommandName = keyof typeof COMMANDS;

/** The keys that the stage handles itself. */
export const STAGE_KEYS = [
  ['Tab', 'Select the next widget (with Shift, the one before)'],
  ['Enter', "Select a container's children (with Shift, the container)"],
  ['Escape', 'Cancel a drag, or select the form'],
  ['ArrowRight', 'Move by a pixel (with Shift, by the grid)'],
  ['Mod-ArrowRight', 'Resize the selection, or the form'],
  ['Shift-F10', 'Open the menu'],
] as const;
