/** Cabbage 2's sliders and its XY pad. */

import type { WidgetDraft } from './draft.ts';
import { BOX, colour, flag, literal, number, pictures, range, text, TYPEFACE, value, words } from './rules.ts';
import type { Kind, Rules } from './rules.ts';
import { numberOf } from './syntax.ts';

const ONE_RANGE: Rules = {
  range: range(0),
  min: number('channels.0.range.min'),
  max: number('channels.0.range.max'),
  increment: number('channels.0.range.increment'),
  sliderskew: number('channels.0.range.skew'),
};

const SLIDER: Rules = {
  ...ONE_RANGE,
  text: text('label.text'),
  caption: text('label.text'),
  colour: colour('style.thumb.backgroundColor'),
  outlinecolour: colour('style.thumb.borderColor'),
  trackercolour: colour('style.track.fillColor'),
  trackerbackgroundcolour: colour('style.track.backgroundColor'),
  textcolour: colour('style.label.fontColor'),
  fontcolour: colour('style.valueText.fontColor'),
  valuetextbox: flag('valueText.visible'),
  textbox: flag('valueText.visible'),
  valueprefix: literal('valueText.prefix'),
  valuepostfix: literal('valueText.postfix'),
  popupprefix: literal('valueText.prefix'),
  popuppostfix: literal('valueText.postfix'),
  popuptext: {
    write(draft, [tip]) {
      draft.set('popup', String(tip) !== '0');
      draft.set('popupText', String(tip) === '0' ? '' : words(tip));
    },
  },
  filmstrip: {
    write(draft, [file = '', frames]) {
      draft.set('filmStrip.file', String(file));
      draft.set('filmStrip.frames.count', numberOf(frames));
    },
  },
};

/** The groove is a grey that shows on a black form as well as on a pale one. */
const SLIDER_DEFAULTS =
  'colour(whitesmoke) outlineColour(30) trackerBackgroundColour(70,70,70,140) textColour(221) fontColour(221) valueTextBox(0)';
const SLIDER_LOOK = {
  popup: true,
  'style.thumb.borderWidth': 1,
  'style.label.fontFamily': TYPEFACE,
  'style.valueText.fontFamily': TYPEFACE,
};

/** The bubble only repeats a value that is already shown. */
function finishSlider(draft: WidgetDraft): void {
  if (draft.get('valueText.visible')) draft.set('popup', false);
}

/** Authors left room for Cabbage 2's text, which varies little with a slider's size. */
function setTextSize(draft: WidgetDraft, natural: number): void {
  draft.set('style.label.fontSize style.valueText.fontSize', Math.round(Math.min(14, Math.max(11, natural))));
}

const TEXT_HEIGHT = 14;
const WIDEST_ARC = 0.3;

/** Cabbage 2 gives the arc in fractions of the knob's radius. */
function finishKnob(draft: WidgetDraft): void {
  finishSlider(draft);
  setTextSize(draft, 0.16 * Math.min(1.25 * draft.number('bounds.width'), draft.number('bounds.height')));
  const written = draft.get('arc') !== undefined;
  const share = Number(draft.get('arc.outside') ?? 1) - Number(draft.get('arc.inside') ?? 1 - WIDEST_ARC);
  delete draft.props.arc;
  if (!written) return;
  const rows = [draft.get('label.text'), draft.get('valueText.visible')].filter(Boolean).length;
  const radius = Math.min(draft.number('bounds.width'), draft.number('bounds.height') - rows * TEXT_HEIGHT) / 2;
  draft.set('style.track.width', Math.max(1, Math.round(Math.min(share, WIDEST_ARC) * radius)));
}

const PICTURES: Rules = { imgfile: pictures({ slider: 'style.thumb.image', background: 'style.track.image' }) };

const rslider: Kind = {
  type: 'rotarySlider',
  channels: 1,
  rules: {
    ...SLIDER,
    ...PICTURES,
    markercolour: colour('style.thumb.markerColor'),
    trackerinsideradius: number('arc.inside'),
    trackeroutsideradius: number('arc.outside'),
    trackerthickness: { write: (draft, [share]) => draft.set('arc.inside', 1 - (numberOf(share) ?? WIDEST_ARC)) },
  },
  defaults: `size(60,60) ${SLIDER_DEFAULTS}`,
  look: SLIDER_LOOK,
  finish: finishKnob,
};

/** A channel needs a range, so an encoder with no limits has this many steps to each side of its start. */
const ENCODER_STEPS = 100_000;

const encoder: Kind = {
  ...rslider,
  defaults: `${rslider.defaults} increment(1)`,
  look: { ...SLIDER_LOOK, endless: true },
  finish(draft) {
    finishKnob(draft);
    const [start, at] = [Number(draft.values.get(0)) || 0, 'channels.0.range'];
    const reach = ENCODER_STEPS * draft.number(`${at}.increment`);
    draft.set(`${at}.min`, draft.get(`${at}.min`) ?? start - reach);
    draft.set(`${at}.max`, draft.get(`${at}.max`) ?? start + reach);
  },
};

function linear(type: string, size: string): Kind {
  const defaults = `size(${size}) ${SLIDER_DEFAULTS}`;
  const finish = (draft: WidgetDraft): void => {
    finishSlider(draft);
    const height = draft.number('bounds.height');
    if (type.startsWith('horizontal') && height > 30) setTextSize(draft, 0.42 * height);
  };
  return {
    type,
    channels: 1,
    rules: { ...SLIDER, ...PICTURES },
    defaults,
    look: { ...SLIDER_LOOK, 'style.padding': 5 },
    finish,
  };
}

function lowAndHigh(type: string, size: string): Kind {
  const both = (key: string): ReturnType<typeof number> => number(`channels.0.range.${key} channels.1.range.${key}`);
  const rules: Rules = {
    ...SLIDER,
    colour: colour('style.thumb.fillColor'),
    range: range(0, 1),
    min: both('min'),
    max: both('max'),
    increment: both('increment'),
    minvalue: value(0),
    maxvalue: value(1),
  };
  const single = linear(type, size);
  return { ...single, channels: 2, rules, look: { ...single.look, 'style.track.height': 6 } };
}

/** A range of more steps than this would take too long to drag through one at a time. */
const MOST_DRAGGED_STEPS = 150;
const NUMBER_TRAVEL = 500;

const nslider: Kind = {
  type: 'numberSlider',
  channels: 1,
  rules: {
    ...ONE_RANGE,
    ...BOX,
    text: text('label.text'),
    textcolour: colour('style.label.fontColor'),
    valueprefix: literal('valuePrefix'),
    valuepostfix: literal('valuePostfix'),
    velocity: number('velocity'),
  },
  defaults: 'size(100,22) range(0,100,0,1,0.01) colour(20) textColour(221) outlineColour(70) line(1) corners(2)',
  look: { popup: false, 'label.above': true, 'style.fontFamily': TYPEFACE },
  finish(draft) {
    const [min = 0, max = 0, step = 0] = ['min', 'max', 'increment'].map((key) =>
      draft.number(`channels.0.range.${key}`),
    );
    if (Math.abs(max - min) > MOST_DRAGGED_STEPS * step) draft.set('pixelRange', NUMBER_TRAVEL);
  },
};

/** A title that names both axes, as "Speed/Depth" and "x:cutoff y:width" do. */
const AXIS_NAMES = /^(?:x:(.{1,60}?)[\s/|,]+y:(.+)|([^/|]+)[/|]([^/|]+))$/i;

const xypad: Kind = {
  type: 'xyPad',
  channels: 2,
  rules: {
    ...BOX,
    rangex: range(0),
    rangey: range(1),
    valuex: value(0),
    valuey: value(1),
    ballcolour: colour('ball.backgroundColor'),
    backgroundcolour: colour('style.backgroundColor'),
    // Cabbage 2 tints the ball's cross-hairs with it, and keeps the pad dark.
    colour: colour('style.borderColor'),
    textcolour: colour('style.fontColor'),
    valueprefix: literal('valuePrefix'),
    valuepostfix: literal('valuePostfix'),
    text: {
      write(draft, [first, second]) {
        const title = words(first);
        const named = second === undefined ? AXIS_NAMES.exec(title)?.slice(1).filter(Boolean) : [title, words(second)];
        const [x = 'X', y = 'Y'] = named ?? [];
        draft.set('label', { textX: x.trim(), textY: y.trim(), title: named ? '' : title });
      },
      read: (draft) => draft.get('label.title') || ['X', 'Y'].map((axis) => draft.get(`label.text${axis}`) ?? ''),
    },
  },
  defaults: 'size(200,200) backgroundColour(15) ballColour(lime)',
  look: { decimalPlaces: 2, popup: false, 'style.fontFamily': TYPEFACE },
};

export const SLIDERS: Readonly<Record<string, Kind>> = {
  rslider,
  hslider: linear('horizontalSlider', '150,50'),
  vslider: linear('verticalSlider', '50,150'),
  hrange: lowAndHigh('horizontalRangeSlider', '150,50'),
  vrange: lowAndHigh('verticalRangeSlider', '50,150'),
  nslider,
  numberbox: nslider,
  encoder,
  xypad,
};
