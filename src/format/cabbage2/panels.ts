/** Cabbage 2's form, decorations, text boxes and keyboard. */

import type { WidgetDraft } from './draft.ts';
import { align, all, BORDER, BOX, choice, colour, COMMON, flag, literal, number, numbers } from './rules.ts';
import { SVG, text, TYPEFACE, type Kind, type Rule, type Rules } from './rules.ts';

const form: Kind = {
  type: 'form',
  channels: 0,
  rules: {
    caption: text('caption'),
    text: text('caption'),
    size: numbers('size.width', 'size.height'),
    bounds: { write: (draft, args) => numbers('size.width', 'size.height').write(draft, args.slice(2)) },
    colour: colour('style.backgroundColor'),
  },
  defaults: 'colour(2,149,207)',
};

/** The share of a label's height that its letters take. */
const LABEL_TEXT = 0.88;

function labelFont(draft: WidgetDraft): number {
  return Math.max(1, Math.round(draft.number('bounds.height') * LABEL_TEXT * 2) / 2);
}

/** The text fills a label's height, also when the orchestra changes that height. */
function resizing(rule: Rule): Rule {
  return {
    ...rule,
    write(draft, args) {
      const fills = draft.live && draft.get('style.fontSize') === labelFont(draft);
      rule.write(draft, args);
      if (fills) draft.set('style.fontSize', labelFont(draft));
    },
  };
}

const STYLES = { plain: 'normal', normal: 'normal', 0: 'normal', bold: 'normal', 1: 'normal' };

const label: Kind = {
  type: 'label',
  channels: 1,
  rules: {
    ...BOX,
    bounds: resizing(COMMON.bounds!),
    size: resizing(COMMON.size!),
    text: text('label.text'),
    align: align('style.textAlign'),
    fontstyle: all(
      choice('style.fontWeight', { ...STYLES, bold: 'bold', 1: 'bold', italic: 'normal', 2: 'normal' }),
      choice('style.fontStyle', { ...STYLES, italic: 'italic', 2: 'italic', 'bold italic': 'italic', 3: 'italic' }),
      choice('style.textDecoration', { underlined: 'underline', 4: 'underline' }),
    ),
  },
  defaults: 'size(80,16) text("") fontColour(160) corners(3)',
  look: { 'style.fontFamily': TYPEFACE, 'style.fontWeight': 'bold' },
  finish: (draft) => draft.set('style.fontSize', draft.number('style.fontSize') || labelFont(draft)),
};

const OUTLINES = { square: 'rectangle', sharp: 'rectangle', rounded: 'rectangle' };
const PLANT: Rules = { popup: flag('popup'), show: flag('visible'), plant: text('plant') };

/** A popup stays shut until the orchestra opens it. Its plant's name is its title. */
function finishPlant(draft: WidgetDraft): void {
  if (draft.get('popup')) draft.set('visible', false);
  else for (const key of ['popup', 'plant']) delete draft.props[key];
}

const image: Kind = {
  type: 'image',
  channels: 1,
  rules: {
    ...BORDER,
    ...PLANT,
    ...SVG,
    colour: colour('style.backgroundColor'),
    file: literal('file'),
    imgfile: { write: (draft, args) => draft.set('file', args.at(-1)) },
    crop: numbers('crop.left', 'crop.top', 'crop.width', 'crop.height'),
    shape: all(
      choice('shape', { ...OUTLINES, ellipse: 'ellipse', circle: 'ellipse' }),
      choice('style.borderRadius', { square: 0, sharp: 0, rounded: 5 }),
    ),
  },
  defaults: 'size(160,120) colour(white) outlineColour(white) outlineThickness(0) corners(0)',
  finish: finishPlant,
};

const groupbox: Kind = {
  type: 'groupBox',
  channels: 0,
  rules: {
    ...BOX,
    ...PLANT,
    text: text('label.text'),
    caption: text('label.text'),
    textcolour: colour('style.fontColor'),
    align: align('label.align'),
    imgfile: { write: (draft, args) => draft.set('style.image', args.at(-1)) },
  },
  defaults: 'size(180,122) text("") colour(35) fontColour(190) fontSize(13) outlineColour(110) corners(5)',
  look: { 'style.fontFamily': TYPEFACE, 'label.inside': true },
  finish: finishPlant,
};

const texteditor: Kind = {
  type: 'textEditor',
  channels: 1,
  rules: {
    ...BOX,
    text: text('label.text'),
    file: literal('file'),
    align: align('style.textAlign'),
    readonly: flag('readOnly'),
    wrap: flag('wrap'),
    scrollbars: flag('scrollbars'),
  },
  defaults: 'size(400,200) colour(white) fontColour(black) fontSize(13) corners(2) wrap(0)',
  look: { 'style.fontFamily': TYPEFACE },
  finish: (draft) => draft.set('sendOnEnter', !draft.get('wrap')),
};

const csoundoutput: Kind = {
  type: 'csoundOutput',
  channels: 0,
  rules: { ...BOX, text: text('label.text') },
  defaults: 'size(400,200) colour(20) fontColour(cornflowerblue) fontSize(12) corners(2)',
};

const keyboard: Kind = {
  type: 'keyboard',
  channels: 0,
  rules: {
    value: number('value'),
    keywidth: number('keyWidth'),
    keypressbaseoctave: number('baseOctave'),
    whitenotecolour: colour('color.whiteNote'),
    blacknotecolour: colour('color.blackNote'),
    keydowncolour: colour('color.keydown'),
    arrowbackgroundcolour: colour('color.arrowBackground'),
  },
  defaults: 'size(400,100) value(60) keyWidth(16) arrowBackgroundColour(70)',
};

/** Stands where a widget that cannot be shown would be, so that the rest keep their places. */
export function placeholder(name: string): Kind {
  return {
    ...label,
    channels: 0,
    rules: { text: { write: () => undefined } },
    defaults: 'size(160,60)',
    look: {
      'label.text': `${name} is not supported`,
      style: { fontFamily: TYPEFACE, fontSize: 13, fontColor: '#bbbbbb', backgroundColor: '#00000099' },
    },
  };
}

export const PANELS: Readonly<Record<string, Kind>> = {
  form,
  label,
  image,
  line: { ...image, defaults: `${image.defaults} size(160,2)` },
  groupbox,
  texteditor,
  textbox: { ...texteditor, defaults: `${texteditor.defaults} readOnly(1) wrap(1) colour(20) fontColour(221)` },
  csoundoutput,
  keyboard,
  keyboarddisplay: { ...keyboard, defaults: `${keyboard.defaults} mouseInteraction(0) active(0)` },
};
