/** Makes a widget, less its place, of each element that draws something. */

import { findFile, type FileTree } from '../files/files.ts';
import { stripFiles, STRIP_STATES, type FilmStripProps } from '../interface/film-strip.ts';
import { ACTION_TITLES, ACTIONS } from '../interface/runtime-model.ts';
import { readWidget } from '../interface/widget.ts';
import { own, type JsonObject } from '../json/json.ts';
import { fieldsAt, fill, samplesOf, withFixedFields } from './content.ts';
import { carrying, plainParam, type DataModel, type Param } from './data-model.ts';
import { quoted, type Element } from './element.ts';
import type { Ends } from './ends.ts';
import { fontStyle, textSize, type Font } from './fonts.ts';
import type { Pair } from './layout.ts';
import { pictureSize } from './picture-size.ts';

export interface Drawing {
  widget: JsonObject & { type: string };
  /** The room that it asks for. */
  size: Pair;
  /** A `box` covers its cell's margins too, and a `picture` keeps its size in the middle. Others fill the inside. */
  fit?: 'box' | 'picture';
  /** The parameter that it carries, and whether it does so over the whole range. */
  carries?: { param: Param; whole: boolean };
}

export interface Surroundings {
  font: Font;
  /** The width of the nearest cell that has a fixed one. */
  room: number;
}

const CLEAR = '#00000000';
const ACCENT = '#3f86e0';
const KUIML_PIXEL_RANGE = 40;
const PLAIN_KNOB: Pair = [48, 48];
const NARROWEST_SLIDER = 60;
const orientations = ['vertical', 'horizontal'] as const;

export class Drawings {
  /** The pictures that the widgets use, by the names written in them, with their project paths. */
  readonly pictures = new Map<string, string>();
  readonly #model: DataModel;
  readonly #ends: Ends;
  readonly #files: FileTree;
  readonly #folder: string;
  readonly #sizes = new Map<string, Pair | undefined>();
  readonly #standIns = new Map<string, Param>();

  constructor(model: DataModel, ends: Ends, files: FileTree, folder: string) {
    this.#model = model;
    this.#ends = ends;
    this.#files = files;
    this.#folder = folder;
  }

  /** Undefined when the element is faulty, which has then been noted. */
  draw(element: Element, around: Surroundings): Drawing | undefined {
    switch (element.tag) {
      case 'TEXT':
      case 'TEXT_FIELD':
      case 'PARAM_TEXT':
        return this.#label(element, around.font);
      case 'TEXT_EDIT_BOX':
        return this.#textBox(element, around.font);
      case 'PARAM_TEXT_CONTROL':
      case 'PARAM_TEXT_EDIT_BOX':
        return this.#numberBox(element, around.font);
      case 'IMAGE_PARAM_KNOB':
        return this.#knob(element);
      case 'LM_SLIDER_A':
        return this.#slider(element, around);
      case 'SYSTEM_ACTION_BUTTON':
      case 'INVISIBLE_ACTION_BUTTON':
        return this.#button(element, around.font);
      case 'CURVE_GRAPH':
        return this.#graph(element);
      default:
        return this.#box(element);
    }
  }

  /** What a PARAM_TOOLTIP says, less the value, which a tooltip cannot follow. */
  tooltip(element: Element): string {
    const param = this.#model.param(element.text('param_id')?.trim() ?? '') ?? plainParam('');
    const content = withFixedFields(element.text('content') ?? '{name}', param, element.valueFormat() ?? param.format);
    return content.replace(/[\s:=]*\{(value|text_value|as_string)\}.*/s, '');
  }

  #find(name: string): string | undefined {
    const path = findFile(this.#files, name, [this.#folder]);
    return path !== undefined && this.#files.stat(path)?.kind === 'file' ? path : undefined;
  }

  /** A missing picture keeps its name, so that it shows once the file is added. */
  #picture(element: Element, attribute: string): { name: string; size?: Pair | undefined } {
    const name = element.text(attribute)?.trim().replaceAll('\\', '/') ?? '';
    const path = name === '' ? undefined : this.#find(name);
    if (path === undefined) {
      if (name !== '') element.note(`The picture ${quoted(name)} is missing`, attribute);
      // An address would be fetched from the web, which a skin cannot ask for.
      return { name: /^\w\w+:/.test(name) ? '' : name };
    }
    this.pictures.set(name, path);
    if (!this.#sizes.has(path)) this.#sizes.set(path, pictureSize(this.#files.read(path) ?? new Uint8Array()));
    if (!this.#sizes.get(path)) element.note(`${quoted(name)} is not a BMP, PNG, JPEG or SVG picture`, attribute);
    return { name, size: this.#sizes.get(path) };
  }

  #box(element: Element): Drawing {
    const attribute = element.tag === 'IMAGE' ? 'image' : 'background_image';
    const { name: file, size = [0, 0] } = this.#picture(element, attribute);
    const beside = file.replace(/\.\w+$/, '_mask$&');
    const [named, found] = [this.#picture(element, `${attribute}_mask`).name, this.#find(beside)];
    if (!named && found && file) this.pictures.set(beside, found);
    const tiled = element.boolean('repeat') ?? false;
    const fit = tiled ? 'tile' : element.tag === 'IMAGE' ? 'stretch' : 'none';
    const style = { backgroundColor: element.colour('background_color') ?? CLEAR, borderWidth: 0, borderRadius: 0 };
    const picture = file !== '' && { file, fit, mask: named || (found ? beside : '') };
    return {
      widget: { type: 'image', ...picture, style },
      size: tiled ? [0, 0] : size,
      fit: fit === 'stretch' ? 'picture' : 'box',
    };
  }

  #textStyle(element: Element, font: Font): JsonObject {
    const textAlign = element.choice('text_h_align', ['left', 'center', 'right']) ?? 'center';
    const backgroundColor = element.colour('background_color') ?? CLEAR;
    return { ...fontStyle(font), textAlign, backgroundColor, borderRadius: 0 };
  }

  #label(element: Element, font: Font): Drawing | undefined {
    const { weight: fontWeight, style: fontStyle, decoration: textDecoration } = font;
    const style = { ...this.#textStyle(element, font), fontWeight, fontStyle, textDecoration };
    const attribute = element.tag === 'PARAM_TEXT' ? 'param_id' : 'string_id';
    if (attribute === 'string_id' && !element.attributes.has(attribute)) {
      const text = element.text('value') ?? '';
      return { widget: { type: 'label', label: { text }, style }, size: textSize([text], font) };
    }
    const written = element.required(attribute)?.replace(/\.text_value$/, '');
    const resolved = written && this.#ends.resolve(written, element, attribute);
    const [content = '{text_value}', format] = [element.text('content'), element.valueFormat()];
    if (!resolved) return undefined;
    const isSwitch = /\.(enabled|reverse)$/.test(written);
    const param = this.#model.param(resolved) ?? (isSwitch ? this.#standIn(resolved) : plainParam(resolved));
    const valueFormat = format ?? param.format;
    // No widget declares a parameter that has no range, so nothing else would know its name and unit.
    const text = param.ranged ? content : withFixedFields(content, param, valueFormat);
    const samples = samplesOf(
      content,
      param.text === '' ? { ...param, text: 'Some words of text' } : param,
      valueFormat,
    );
    const widget = {
      type: 'label',
      label: { text },
      parameter: param.id,
      ...(param.text === undefined && { valueFormat }),
      style,
    };
    return { widget, size: textSize(samples, font) };
  }

  #textBox(element: Element, font: Font): Drawing | undefined {
    const id = element.required('string_id');
    const param = this.#model.params.get(id ?? '');
    const style = { ...this.#textStyle(element, font), textAlign: 'left', borderWidth: 1, borderColor: '#888888' };
    if (param?.text === undefined) return void (id && element.note(`No string is called ${quoted(id)}`, 'string_id'));
    const widget = {
      type: 'textEditor',
      ...carrying(param),
      sendOnEnter: true,
      readOnly: param.role !== 'input',
      style,
    };
    return { widget, size: [120, textSize([''], font)[1] + 8], carries: { param, whole: true } };
  }

  /** A channel that keeps in step with an exposed attribute, since a control can move only a channel. */
  #standIn(target: string): Param {
    const known = this.#standIns.get(target);
    if (known) return known;
    const param = { ...plainParam(this.#ends.fresh(target)), persistent: false };
    this.#standIns.set(target, param);
    this.#model.params.set(param.id, param);
    this.#ends.helpers.push(
      { from: [target], to: [param.id] },
      { from: [param.id], to: [target], triggerCondition: 'modify' },
    );
    return param;
  }

  /** What all controls of a parameter share. */
  #control(
    element: Element,
    type: string,
  ): (Required<Pick<Drawing, 'widget' | 'carries'>> & { format: string }) | undefined {
    const written = element.required('param_id');
    const resolved = written && this.#ends.resolve(written, element, 'param_id');
    const param = resolved ? (this.#model.param(resolved) ?? this.#standIn(resolved)) : undefined;
    const [zoom, offset] = [
      Math.max(1, element.real('zoom') ?? 1),
      Math.min(1, Math.max(0, element.real('offset') ?? 0)),
    ];
    element.accept('max_zoom');
    const response = {
      responseCurve: element.curve() ?? 'linear',
      scale: element.choice('scale', ['linear', 'log']) ?? 'linear',
      reverse: element.boolean('reverse') ?? false,
      cursor: element.cursor() ?? 'auto',
      positionsCount: element.count('positions_count') ?? 0,
      valueFormat: element.valueFormat() ?? param?.format ?? '',
    };
    if (!param) return undefined;
    if (param.text !== undefined)
      return void element.note(`${quoted(param.id)} is a string, not a parameter`, 'param_id');
    const { min, max } = param.range;
    const [span, start] = [(max - min) / zoom, min + offset * (max - min) * (1 - 1 / zoom)];
    const range = zoom === 1 ? param.range : { ...param.range, min: start, max: start + span };
    const readOnly = param.role !== 'input';
    if (readOnly) element.note(`${quoted(param.id)} is read-only, so this control only shows it`, 'param_id');
    const widget = {
      type,
      ...carrying(param, range),
      ...response,
      shortcuts: 'kuiml',
      ...(readOnly && { active: false }),
    };
    return { widget, carries: { param, whole: zoom === 1 && !readOnly }, format: response.valueFormat };
  }

  #drag(element: Element, pixels: number): JsonObject {
    return {
      orientation: element.choice('orientation', orientations) ?? 'vertical',
      pixelRange: element.count('pixel_range') || pixels,
    };
  }

  #numberBox(element: Element, font: Font): Drawing | undefined {
    const control = this.#control(element, 'numberSlider');
    const boxed = element.tag === 'PARAM_TEXT_EDIT_BOX';
    const style = { ...this.#textStyle(element, font), ...(boxed && { borderWidth: 1, borderColor: '#888888' }) };
    const [content = '{text_value}', drag] = [element.text('content'), this.#drag(element, 100)];
    if (!control) return undefined;
    const { widget, carries, format } = control;
    const { param } = carries;
    const [width, height] = textSize(samplesOf(content, param, format), font);
    const fixed = withFixedFields(content, param, format);
    const [valuePrefix = '', field, ...after] = fixed.split(/\{(value|text_value|as_string)\}/);
    if (param.values && field !== 'value' && (param.range.min === 0 || param.range.min === 1)) {
      const items = param.values.map((_, index) => fill(content, fieldsAt(param, param.range.min + index, format)));
      const list = { type: 'optionButton', ...carrying(param), items, indexOffset: param.range.min === 1, style };
      return { widget: list, size: [width + 12, height + 4], carries: { param, whole: false } };
    }
    if (after.length !== 1) element.note('A control shows its value once, between fixed words', 'content');
    const words = { valuePrefix, valuePostfix: after[0] ?? '', popup: false };
    return {
      widget: { ...widget, ...drag, ...words, style },
      size: [width + (boxed ? 12 : 4), height + (boxed ? 6 : 0)],
      carries,
    };
  }

  #knob(element: Element): Drawing | undefined {
    const control = this.#control(element, 'rotarySlider');
    const { name: file, size } = this.#picture(element, 'image');
    const count = element.count('images_count') ?? 0;
    const orientation = element.choice('image_orientation', orientations) ?? 'vertical';
    const named = (attribute: string): string => this.#picture(element, attribute).name;
    const states = STRIP_STATES.map((state) => [
      state,
      { file: named(`image_${state}`), mask: named(`image_${state}_mask`) },
    ]);
    const [mask, drag] = [named('image_mask'), this.#drag(element, KUIML_PIXEL_RANGE)];
    const along = orientation === 'vertical' ? 1 : 0;
    // Frames are most often square.
    const frames = count || (size ? Math.max(1, Math.round(size[along] / size[1 - along]!)) : 1);
    if (count === 0 && size) element.note(`images_count is missing, so it is taken as ${frames}`);
    if (size && size[along] % frames !== 0)
      element.note(`${quoted(file)} does not divide into ${frames} frames`, 'images_count');
    if (!control) return undefined;
    const frame = size ? (size.with(along, size[along] / frames) as Pair) : PLAIN_KNOB;
    const filmStrip = {
      file,
      frames: { count: frames, width: frame[0], height: frame[1] },
      orientation,
      mask,
      shaped: true,
      ...(Object.fromEntries(states) as JsonObject),
    };
    const strict = readWidget('rotarySlider', { filmStrip }, '').filmStrip as FilmStripProps;
    for (const name of stripFiles(strict, (each) => this.#find(each) !== undefined))
      this.pictures.set(name, this.#find(name)!);
    return { widget: { ...control.widget, ...drag, filmStrip }, size: frame, fit: 'picture', carries: control.carries };
  }

  #slider(element: Element, { room }: Surroundings): Drawing | undefined {
    const upright =
      (element.choice('orientation', orientations) ?? (room < NARROWEST_SLIDER ? 'vertical' : '')) === 'vertical';
    const control = this.#control(element, upright ? 'verticalSlider' : 'horizontalSlider');
    const style = {
      thumb: { backgroundColor: '#ffffff', borderWidth: 1, borderColor: '#7d8590' },
      track: { fillColor: ACCENT, backgroundColor: '#88888866' },
    };
    const size: Pair = upright ? [24, 100] : [Math.min(room, 150), 24];
    return (
      control && { widget: { ...control.widget, valueText: { visible: false }, style }, size, carries: control.carries }
    );
  }

  #button(element: Element, font: Font): Drawing | undefined {
    const [id, words] = [element.required('action_id'), element.text('text')];
    const parameter = /^Show_(dsp\.\w+?)_ControlSetup$/.exec(id ?? '')?.[1];
    const action = parameter ? 'showControlSetup' : ACTIONS.find((each) => each.toLowerCase() === id?.toLowerCase());
    if (!action) return void (id && element.note(`The action ${quoted(id)} has no counterpart`, 'action_id'));
    const text = words ?? own(ACTION_TITLES, action)!;
    const unseen = element.tag === 'INVISIBLE_ACTION_BUTTON';
    const fills = unseen ? [CLEAR, CLEAR, CLEAR] : ['#88888840', '#88888826', '#88888859'];
    const [off, hover, active] = fills.map((backgroundColor) => ({ backgroundColor }));
    const style = {
      ...fontStyle(font),
      ...(unseen && { fontColor: CLEAR }),
      off: off!,
      on: off!,
      hover: hover!,
      active: active!,
    };
    const [width, height] = textSize([text], font);
    const widget = { type: 'button', label: { text }, action, parameter: parameter ?? '', style };
    return unseen ? { widget, size: [0, 0], fit: 'box' } : { widget, size: [width + 20, height + 10] };
  }

  #graph(element: Element): Drawing | undefined {
    const id = element.required('curve_id');
    const curve = this.#model.curves.get(id ?? '');
    const colour = element.colour('color') ?? ACCENT;
    const bars = element.choice('graph_style', ['curve', 'bargraph']) === 'bargraph';
    const background = element.colour('background_color') ?? '#88888822';
    if (!curve) return void (id && element.note(`No curve is called ${quoted(id)}`, 'curve_id'));
    const range = { min: Math.min(0, ...curve.samples), max: Math.max(1, ...curve.samples) };
    const style = { fill: colour, strokeColor: colour, strokeWidth: 2, background, borderWidth: 0, borderRadius: 0 };
    const widget = {
      type: 'genTable',
      tableNumber: curve.table,
      fill: bars,
      editable: curve.editable,
      zoomable: false,
      range,
      style,
    };
    return { widget, size: [200, 100] };
  }
}
