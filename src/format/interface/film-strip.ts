/** The pictures of a film strip: one for each state of the slider, each with a mask. */

import { extension } from '../files/paths.ts';
import { field, type Leaf, type ValuesOf } from './fields.ts';

export const STRIP_STATES = ['hover', 'focus', 'pushed', 'disabled'] as const;
export type StripState = (typeof STRIP_STATES)[number];

const optionalFile = (doc: string): Leaf<string> => field.extension(field.file(doc));

function state(name: StripState, when: string): ReturnType<typeof field.group<Record<'file' | 'mask', Leaf<string>>>> {
  const fields = {
    file: field.file(`By default, the image with \`_${name}\` after its name.`),
    mask: field.file("By default, this file with `_mask` after its name, or else the image's mask."),
  };
  return field.extension(field.group(`The image ${when}.`, fields, ['file']));
}

export const filmStrip = field.group(
  'An image of frames, drawn in place of the slider.',
  {
    file: field.file('The image.'),
    frames: field.group(
      'Its frames.',
      {
        count: field.number(64, 'How many there are.', { min: 1, step: 1 }),
        width: field.number(64, 'Width of one frame.', { min: 1 }),
        height: field.number(64, 'Height of one frame.', { min: 1 }),
      },
      ['count'],
    ),
    orientation: field.extension(
      field.choice(['auto', 'vertical', 'horizontal'], 'How the frames run; "auto" is along the longer side.'),
    ),
    mask: optionalFile('Its opacity, where white is opaque. By default, the image with `_mask` after its name.'),
    mouseMask: optionalFile('White where it can be grabbed. By default, the image with `_mouse_mask` after its name.'),
    shaped: field.extension(
      field.boolean(false, 'Without any mask, it can be grabbed only where the image is opaque.'),
    ),
    hover: state('hover', 'under the pointer'),
    focus: state('focus', 'with the keyboard focus'),
    pushed: state('pushed', 'while it is held'),
    disabled: state('disabled', 'while it is not `active`'),
  },
  ['file'],
);

export type FilmStripProps = ValuesOf<typeof filmStrip.fields>;

export interface StripPicture {
  file: string;
  mask: string | undefined;
}

export type StripPictures = Record<StripState | 'normal', StripPicture> & { mouseMask: string | undefined };

/** `knob.png` and `_mask` make `knob_mask.png`. An address has no neighbours. */
function beside(file: string, postfix: string): string {
  if (file === '' || /^(data:|https?:\/\/)/i.test(file)) return '';
  const cut = file.length - extension(file).length;
  return file.slice(0, cut) + postfix + file.slice(cut);
}

/** The files that each state is drawn with. A state with no picture of its own takes the plain one. */
export function stripPictures(strip: FilmStripProps, exists: (name: string) => boolean): StripPictures {
  const first = (...names: string[]): string | undefined => names.find((name) => name !== '' && exists(name));
  const normal = { file: strip.file, mask: first(strip.mask, beside(strip.file, '_mask')) };
  const pictureFor = (name: StripState, otherwise: StripPicture): StripPicture => {
    const file = first(strip[name].file, beside(strip.file, `_${name}`));
    const mask = first(strip[name].mask, beside(file ?? '', '_mask'));
    return file ? { file, mask: mask ?? normal.mask } : mask ? { ...otherwise, mask } : otherwise;
  };
  const focus = pictureFor('focus', normal);
  return {
    normal,
    focus,
    hover: pictureFor('hover', normal),
    pushed: pictureFor('pushed', focus),
    disabled: pictureFor('disabled', normal),
    mouseMask: first(strip.mouseMask, beside(strip.file, '_mouse_mask')),
  };
}

/** Every file that a strip uses, whether it is named or found by its postfix. */
export function stripFiles(strip: FilmStripProps, exists: (name: string) => boolean): string[] {
  const { mouseMask, ...states } = stripPictures(strip, exists);
  const names = [mouseMask, ...Object.values(states).flatMap(({ file, mask }) => [file, mask])];
  return [...new Set(names)].filter((name): name is string => !!name && exists(name));
}

export function hasFilmStrip(widget: object): widget is { filmStrip: FilmStripProps } {
  const strip = (widget as { filmStrip?: Partial<FilmStripProps> }).filmStrip;
  return !!strip?.file && STRIP_STATES.every((name) => strip[name] !== undefined);
}
