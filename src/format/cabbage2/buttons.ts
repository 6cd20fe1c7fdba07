/** Cabbage 2's buttons and lists. */

import type { JsonObject } from '../json/json.ts';
import type { WidgetDraft } from './draft.ts';
import {
  align,
  BORDER,
  BOX,
  choice,
  colour,
  flag,
  literal,
  number,
  pictures,
  SVG,
  text,
  TYPEFACE,
  words,
} from './rules.ts';
import type { Kind, Rule, Rules } from './rules.ts';
import { numberOf } from './syntax.ts';

const STATES: Rules = {
  colour: colour('style.on.backgroundColor'),
  'colour:0': colour('style.off.backgroundColor'),
  fontcolour: colour('style.off.textColor'),
  'fontcolour:1': colour('style.on.textColor'),
  fontsize: number('style.fontSize'),
  imgfile: pictures({ off: 'style.off.image', on: 'style.on.image' }),
  radiogroup: {
    write: (draft, [group = -1]) => draft.set('radioGroup', /^-?\d+$/.test(String(group)) ? Number(group) : group),
    read: (draft) => draft.get('radioGroup'),
  },
};

const BUTTON: Rules = {
  ...BORDER,
  ...STATES,
  ...SVG,
  align: align('label.align'),
  imgfile: pictures({ off: 'style.off.image', on: 'style.on.image', over: 'style.hover.image' }),
  latched: flag('latched'),
  text: {
    write(draft, [off, on = off]) {
      draft.set('label.text.off', words(off));
      draft.set('label.text.on', words(on));
    },
    read: (draft) => ['off', 'on'].map((state) => draft.get(`label.text.${state}`) ?? ''),
  },
};

const BUTTON_DEFAULTS =
  'size(80,40) colour:0(black) colour:1(black) fontColour:0(white) fontColour:1(white) corners(2) outlineColour(90) line(1)';
const BUTTON_LOOK = {
  'style.fontFamily': TYPEFACE,
  'style.hover.backgroundColor': '#ffffff1a',
  'style.active.backgroundColor': '#ffffff33',
};

/** Cabbage 2 sizes a button's text by its height, up to a point. */
function finishButton(draft: WidgetDraft): void {
  draft.set(
    'style.fontSize',
    draft.get('style.fontSize') ?? Math.min(14, Math.round(draft.number('bounds.height') * 0.6)),
  );
}

const button: Kind = {
  type: 'button',
  channels: 1,
  rules: BUTTON,
  defaults: `${BUTTON_DEFAULTS} text("Push")`,
  look: BUTTON_LOOK,
  finish: finishButton,
};

const ROUND = 999;

const checkbox: Kind = {
  type: 'checkBox',
  channels: 1,
  rules: {
    ...STATES,
    text: text('label.text'),
    align: align('style.textAlign'),
    corners: number('style.borderRadius'),
    outlinecolour: colour('style.off.borderColor style.on.borderColor'),
    outlinethickness: number('style.off.borderWidth style.on.borderWidth'),
    shape: choice('style.borderRadius', { square: 2, sharp: 0, rounded: 5, circle: ROUND, ellipse: ROUND }),
    // An author who gives one colour means the label to keep it.
    fontcolour: colour('style.off.textColor style.on.textColor'),
    'fontcolour:0': colour('style.off.textColor'),
  },
  defaults: 'size(100,30) text("") colour:0(25) colour:1(lime) outlineColour(110,110,110,160) outlineThickness(1)',
  look: { 'style.fontFamily': TYPEFACE, 'style.stretch': true },
  finish(draft) {
    const fitted = Math.min(14, Math.round(draft.number('bounds.height') * 0.85));
    draft.set('style.fontSize', draft.get('style.fontSize') ?? fitted);
  },
};

const PRESET_FILE = /\.snaps$/i;
const PRESET_ACTIONS = new Map([
  ['snapshot', 'save'],
  ['preset', 'save'],
  ['named snapshot', 'saveAs'],
  ['named preset', 'saveAs'],
  ['remove preset', 'remove'],
]);

/** A file button in a preset mode chooses no file, so it becomes a plain button. */
function finishFileButton(draft: WidgetDraft): void {
  finishButton(draft);
  const { props } = draft;
  const mode = typeof props.mode === 'string' ? props.mode.toLowerCase() : 'file';
  const filters = typeof props.filters === 'string' ? props.filters : '*.snaps';
  const action = PRESET_ACTIONS.get(mode);
  draft.values.clear();
  if (action === undefined || !PRESET_FILE.test(filters)) {
    // Early files say "snapshot" for a button that names a file of the instrument's own to save.
    props.mode = action !== undefined ? 'save' : ['directory', 'save'].includes(mode) ? mode : 'file';
    return;
  }
  for (const key of ['mode', 'filters', 'directory']) delete props[key];
  draft.type = 'button';
  Object.assign(props, presetButton(action, filters));
}

function presetButton(action: string, file: string): JsonObject {
  return { latched: false, automatable: false, persistence: { preset: false }, presets: { action, file } };
}

const filebutton: Kind = {
  ...button,
  type: 'fileButton',
  rules: {
    ...BUTTON,
    mode: literal('mode'),
    // It has no state that lasts, so its one colour is the one that shows.
    colour: colour('style.off.backgroundColor style.on.backgroundColor'),
    'colour:1': colour('style.on.backgroundColor'),
    populate: {
      write(draft, [filters = '*', directory]) {
        draft.set('filters', String(filters));
        draft.set('directory', directory);
      },
    },
  },
  defaults: `${BUTTON_DEFAULTS} text("Open file")`,
  finish: finishFileButton,
};

const infobutton: Kind = {
  ...button,
  type: 'infoButton',
  channels: 0,
  rules: {
    ...BUTTON,
    colour: filebutton.rules.colour!,
    'colour:1': colour('style.on.backgroundColor'),
    file: {
      write(draft, [target = '']) {
        const isAddress = /^https?:/i.test(String(target));
        draft.set('url', isAddress ? target : '');
        draft.set('file', isAddress ? '' : target);
      },
    },
  },
  defaults: `${BUTTON_DEFAULTS} text("Info")`,
};

const items: Rule = {
  write: (draft, args) => draft.set('items', args.map(words)),
  read: (draft) => draft.get('items'),
};

const LIST: Rules = {
  items,
  text: items,
  align: align('style.textAlign'),
  channeltype: choice('channels.0.type', { string: 'string', number: 'number' }),
  file: literal('itemsFile'),
  populate: {
    write(draft, [fileType = '*', folder = '.']) {
      const presets = PRESET_FILE.test(String(fileType));
      const values = presets ? 'presets' : draft.type === 'listBox' ? 'paths' : 'names';
      draft.set('populate', { fileType: String(fileType), directories: String(folder), order: 'name', values });
      if (!presets || draft.live) return;
      draft.set('populate.defaultLabel populate.labelWhenEmpty', 'Presets');
      draft.set('channels.0.type', 'string');
      draft.set('persistence.preset', false);
      draft.set('persistence.session', true);
    },
  },
};

const ZOOMS = ['50%', '75%', '100%', '125%', '150%', '175%', '200%'];

/** A list's `value()` is an item's number or its text, whichever kind of channel it has. */
function finishList(draft: WidgetDraft): void {
  if (draft.props.mode === 'resize') {
    Object.assign(draft.props, { items: [...ZOOMS], zoomMenu: true, persistence: { preset: false } });
    if (!draft.values.has(0)) draft.values.set(0, ZOOMS.indexOf('100%') + 1);
  }
  delete draft.props.mode;
  const start = draft.values.get(0);
  const named = [draft.get('items')].flat().indexOf(start);
  const isText = draft.get('channels.0.type') === 'string';
  const position = isText && named >= 0 ? undefined : numberOf(start);
  if (position !== undefined) draft.values.set(0, position);
  else if (!isText) draft.values.set(0, Math.max(0, named) + Number(draft.get('indexOffset') ?? 0));
  const fitted = draft.type === 'listBox' ? 12 : Math.min(14, Math.round(draft.number('bounds.height') * 0.65));
  draft.set('style.fontSize', draft.get('style.fontSize') ?? fitted);
}

const NUMBERED_ITEMS = 'items("Item 1","Item 2","Item 3","Item 4","Item 5")';

const combobox: Kind = {
  type: 'comboBox',
  channels: 1,
  rules: { ...BOX, ...LIST, mode: literal('mode') },
  defaults: `size(80,20) ${NUMBERED_ITEMS} colour(20) outlineColour(90) align(left)`,
  look: { indexOffset: true, 'style.fontFamily': TYPEFACE },
  finish: finishList,
};

const listbox: Kind = {
  ...combobox,
  type: 'listBox',
  rules: {
    ...LIST,
    colour: colour('color.background'),
    fontcolour: colour('color.text'),
    highlightcolour: colour('color.highlighted'),
    fontsize: number('style.fontSize'),
    corners: number('style.borderRadius'),
  },
  defaults: `size(200,300) ${NUMBERED_ITEMS} colour(20) fontColour(221) highlightColour(70,100,130) corners(2)`,
};

const optionbutton: Kind = {
  type: 'optionButton',
  channels: 1,
  rules: { ...BOX, ...LIST },
  defaults: `size(80,40) ${NUMBERED_ITEMS} colour(black) fontColour(white) outlineColour(90)`,
  look: { 'style.fontFamily': TYPEFACE },
  finish: finishList,
};

/** The menu gives up its right end to a button that saves and one that removes. */
const presetbutton: Kind = {
  ...combobox,
  defaults: `${combobox.defaults} size(120,24) populate("*.snaps")`,
  rules: { ...combobox.rules, text: text('populate.defaultLabel'), textcolour: colour('style.fontColor') },
  finish(draft) {
    finishList(draft);
    const height = draft.number('bounds.height');
    const width = Math.min(height, Math.floor(draft.number('bounds.width') / 5));
    const rest = draft.number('bounds.width') - 2 * width;
    const state = { backgroundColor: draft.get('style.backgroundColor') ?? 'black' };
    const file = draft.get('populate.fileType');
    const beside = (place: number, action: string, sign: string, popupText: string): JsonObject => ({
      type: 'button',
      bounds: { left: rest + place * width, top: 0, width, height },
      label: { text: sign },
      popupText,
      style: { borderRadius: 2, on: state, off: state, hover: { backgroundColor: '#ffffff1a' } },
      ...presetButton(action, typeof file === 'string' ? file : '*.snaps'),
    });
    draft.set('bounds.width', rest);
    draft.set('children', [beside(0, 'saveAs', '+', 'Save a preset'), beside(1, 'remove', '−', 'Remove this preset')]);
  },
};

export const BUTTONS: Readonly<Record<string, Kind>> = {
  button,
  checkbox,
  filebutton,
  infobutton,
  combobox,
  listbox,
  optionbutton,
  presetbutton,
};
