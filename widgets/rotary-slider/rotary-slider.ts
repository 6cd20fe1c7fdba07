import { html, nothing, svg, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { styleMap } from 'lit/directives/style-map.js';
import type { PropsOf } from '../../src/format/interface/schema.ts';
import { isDark, pointedFills } from '../../src/format/theme/contrast.ts';
import type { rotarySlider } from '../../src/format/widgets/sliders.ts';
import { clamp, stepBy } from '../../src/state/range.ts';
import { FilmStrip, filmStripStyles } from '../base/film-strip.ts';
import { litStretch, Modulation } from '../base/level.ts';
import {
  cssFont,
  cssPicture,
  fitFont,
  fontIn,
  inkOn,
  isOpaque,
  sizeOr,
  UNSQUEEZED,
  valueBoxLook,
  type Look,
} from '../base/look.ts';
import { together, type Stroke } from '../base/motion/pen.ts';
import type { Sketch, Tracer } from '../base/motion/tracer.ts';
import { svgPath, type Path } from '../base/path.ts';
import { SliderWidget } from '../base/slider.ts';
import { ownTag } from '../base/tags.ts';
import { Dial } from './dial.ts';
import { Pie, pieStyles } from './pie.ts';
import { knobStyles } from './styles.ts';

/** How an endless knob answers a drag, and how far it turns for one step. */
const [STEP_PIXELS, STEP_DEGREES] = [4, 12];
/** It has no ends for these keys to go by. */
const ENDLESS_KEYS: Record<string, number | undefined> = { PageUp: 10, PageDown: -10, Home: 0, End: 0 };

/** How the cap is lit in each shape. */
const SHAPE_CLASSES = { classic: '', arc: 'flat', cap: 'raised', dots: 'raised', dial: 'flat' };

/**
 * A knob inside an arc that fills to its position.
 *
 * @tag savoy-rotary-slider
 * @csspart cap - The knob itself.
 * @csspart track - The arc, an SVG path.
 * @csspart level - Its lit stretch, an SVG path.
 * @csspart mark - The pointer, an SVG path.
 */
@customElement(ownTag('savoy-rotary-slider'))
export class SavoyRotarySlider extends SliderWidget<PropsOf<typeof rotarySlider>> {
  static override styles = [SliderWidget.styles, filmStripStyles, pieStyles, knobStyles];

  readonly #strip = new FilmStrip(this);
  readonly #pie = new Pie();
  readonly #modulation = new Modulation(this);
  #dial!: Dial;
  #pictures: { thumb?: string; track?: string } = {};

  protected get affixes(): { prefix: string; postfix: string } {
    return this.props.valueText;
  }

  /** The steps in its whole range. */
  get #steps(): number {
    const { min, max, increment } = this.channel.range;
    return increment > 0 ? Math.abs(max - min) / increment : 1000;
  }

  #press(event: PointerEvent): void {
    const { endless, pixelRange, orientation } = this.props;
    this.turnBy(event, endless ? STEP_PIXELS * this.#steps : pixelRange, orientation);
  }

  readonly #endlessKeys = {
    capture: true,
    handleEvent: (event: KeyboardEvent): void => {
      const steps = this.props.endless && this.enabled ? ENDLESS_KEYS[event.key] : undefined;
      if (steps === undefined) return;
      event.preventDefault();
      event.stopPropagation();
      this.move(0, stepBy(this.value(), steps, this.channel.range));
    },
  };

  protected override isFine({ shiftKey }: { shiftKey: boolean }): boolean {
    return shiftKey || this.props.endless;
  }

  protected override takes(event: MouseEvent): boolean {
    return this.#strip.isHit(event);
  }

  /** An endless knob has no ends for a ring to run between. */
  get #isPie(): boolean {
    return this.props.skin !== 'savoy' && !this.props.endless;
  }

  protected override look(): Look {
    const { props, host } = this;
    const drawn = this.#isPie ? this.#pie.look(props, host, this.extremeTexts) : this.#knobLook();
    return { ...UNSQUEEZED, 'value-height': 'auto', ...valueBoxLook(props.style.valueText), ...drawn };
  }

  #knobLook(): Look {
    const { bounds, style, label, valueText } = this.props;
    const [labelFont, valueFont] = [fontIn(this.host, style.label), fontIn(this.host, style.valueText)];
    const { width, height } = bounds;
    const isClassic = style.shape === 'classic';
    const auto = clamp(0.15 * Math.min(1.25 * width, height), isClassic ? 9 : 10, isClassic ? 18 : 12);
    const valueWidth = sizeOr(valueText.width, width);
    const labelSize = fitFont(labelFont, auto, [label.text], width);
    const valueSize = fitFont(valueFont, auto, this.extremeTexts, valueWidth);
    // Rows take their height from the unfitted size, so that knobs of one size line up whatever their words.
    const labelRow = label.text === '' ? 0 : 1.2 * sizeOr(style.label.fontSize, auto);
    const valueRow = valueText.visible ? 1.2 * sizeOr(style.valueText.fontSize, auto) : 0;
    const labelOnTop = label.align === 'top' || (valueText.visible && label.align !== 'bottom');
    const diameter = Math.max(
      4,
      Math.min(width, height - labelRow - valueRow - (isClassic || labelRow === 0 ? 0 : 3)) - 2,
    );
    const above = (height - labelRow - valueRow - diameter) / 2;
    const dialTop = above + (labelOnTop ? labelRow + (isClassic ? 1 : 3) : 0);
    const valueTop = dialTop + diameter + valueText.offsetY;
    const labelTop = (labelOnTop ? above : dialTop + diameter + valueRow) + (labelRow - 1.2 * labelSize) / 2;

    const dial = (this.#dial = new Dial(diameter, style));
    const { cap } = dial;
    const fill = style.thumb.backgroundColor;
    const pointed = isClassic ? fill : pointedFills(fill, style.thumb.markerColor ?? fill).hover;
    this.#pictures = {
      thumb: cssPicture(this.host, style.thumb.image),
      track: cssPicture(this.host, style.track.image),
    };
    const { offsetX, offsetY, blur, color } = style.shadow;
    const centre = dialTop + diameter / 2;
    // The shadow lies under the cap too, so it would show through a clear one.
    const shade = isOpaque(style.thumb.backgroundColor) ? color : '#0000';
    return {
      // With text to make room for, a film strip takes the knob's place.
      'strip-inset':
        labelRow + valueRow === 0 ? 0 : `${dialTop}px ${(width - diameter) / 2}px ${height - dialTop - diameter}px`,
      centre,
      dial: diameter,
      track: dial.stroke,
      cap: 2 * cap,
      mark: dial.pointerWidth,
      ring: dial.ringWidth,
      'ring-ink': this.props.modulation.color,
      'cap-hover': pointed,
      shade: isDark(fill) ? '0.24' : '0.07',
      'peek-font': cssFont(valueFont, Math.min(valueSize, labelSize)),
      shadow: `radial-gradient(circle at ${width / 2 + offsetX}px ${centre + offsetY}px, ${shade} ${cap - 0.8 * blur}px, #0000 ${cap + 0.8 * blur + 0.5}px)`,
      'mark-ink': style.thumb.markerColor ?? inkOn(style.thumb.backgroundColor),
      'cap-fill': style.thumb.backgroundColor,
      'cap-border': `${style.thumb.borderWidth}px solid ${style.thumb.borderColor}`,
      'track-fill': style.track.backgroundColor,
      'level-fill': style.track.fillColor,
      'label-top': labelTop + label.offsetY,
      'label-align': label.align === 'left' || label.align === 'right' ? label.align : 'center',
      'label-font': cssFont(labelFont, labelSize),
      'label-ink': style.label.fontColor,
      'value-top': valueTop,
      'value-font': cssFont(valueFont, valueSize),
      'value-ink': style.valueText.fontColor,
      'entry-top': valueText.visible ? valueTop + valueRow / 2 : centre,
      'entry-width': valueWidth,
    };
  }

  /** Where the pointer is on the dial's scale, which an endless knob's leaves. */
  #pointerAt(position: number): number {
    return this.props.endless ? 0.5 + ((position - 0.5) * this.#steps * STEP_DEGREES) / this.#dial.sweep : position;
  }

  #degreesAt(at: number): number {
    return (at - 0.5) * this.#dial.sweep;
  }

  /** The paths that the value moves, in the order in which they are drawn. The last two are for modulation. */
  #paths(at: number): Path[] {
    const { props } = this;
    const [dial, travel] = [this.#dial, this.travel()];
    const moved = this.#modulation.position(props.modulation, this.value(), travel);
    const [from, to] = props.endless ? [at - 0.04, at + 0.04] : litStretch(props, travel, at);
    const ring = moved === undefined ? [] : [dial.ring(at, moved), dial.ringEnd(moved)];
    return [dial.scale(from, to), dial.pointer(at), ...ring];
  }

  #traceKnob(tracer: Tracer): (position: number) => Stroke | undefined {
    if (this.#isPie) return this.#pie.trace(tracer, this.props);
    if (this.#pictures.thumb) {
      const turned = tracer.turning(tracer.all('.picture').at(-1)!);
      return (position) => turned((this.#degreesAt(this.#pointerAt(position)) * Math.PI) / 180);
    }
    const shapes = tracer.all('.level, .mark, .ring').map((element) => tracer.shape(element));
    return (position) => {
      const paths = this.#paths(this.#pointerAt(position));
      return paths.length === shapes.length ? together(shapes.map((shape, index) => shape(paths[index]))) : undefined;
    };
  }

  protected override trace(tracer: Tracer): Sketch {
    const knob = this.#strip.trace(tracer) ?? this.#traceKnob(tracer);
    const values = this.traceValues(tracer);
    return () => {
      const drawn = knob(this.position());
      return drawn && together([drawn, values()]);
    };
  }

  #renderKnob(position: number): TemplateResult {
    if (this.#isPie) return this.#pie.render(this.props, position);
    const dial = this.#dial;
    const at = this.#pointerAt(position);
    const { thumb, track } = this.#pictures;
    const backdrop = track && html`<div class="picture" style=${styleMap({ background: track })}></div>`;
    if (thumb) {
      const turned = { background: thumb, rotate: `${this.#degreesAt(at)}deg` };
      return html`${backdrop}
        <div class="picture" style=${styleMap(turned)}></div>`;
    }
    const [level, mark, ring, ringEnd] = this.#paths(at).map(svgPath);
    const rest = this.props.endless ? svgPath(dial.scale(0.9, 360 / dial.sweep + 0.1)) : '';
    return html`${backdrop}
      <div class="cap" part="cap"></div>
      <svg class="arcs" aria-hidden="true">
        <path class="track" part="track" d=${track ? '' : svgPath(dial.scale(0, 1)) + rest} />
        <path class="level" part="level" d=${level} />
        <path class="mark" part="mark" d=${mark} />
        ${ring === undefined ? nothing : svg`<path class="ring" d=${ring} /><path class="ring end" d=${ringEnd} />`}
      </svg>`;
  }

  protected override render(): TemplateResult {
    const { label, valueText, filmStrip, orientation, style, popup } = this.props;
    const swaps = style.shape !== 'classic' && label.text !== '' && !valueText.visible && !popup;
    const position = this.position();
    const drawn = this.#strip.render(filmStrip, position) ?? this.#renderKnob(position);
    const look = `dial stack ${orientation} ${SHAPE_CLASSES[style.shape]} ${this.held ? 'held' : ''} ${this.#strip.missed ? 'missed' : ''}`;
    return html`<div
        class=${look}
        @pointerdown=${this.#press}
        @dblclick=${this.doubleClicked}
        @keydown=${this.#endlessKeys}
      >
        ${drawn}${this.renderGrip()}
      </div>
      ${label.text === '' ? nothing : html`<span class="label words ${swaps ? 'swaps' : ''}" part="label" aria-hidden="true">${label.text}</span>`}
      ${swaps ? html`<span class="label words swaps peek" part="value" aria-hidden="true">${this.valueText}</span>` : nothing}
      ${valueText.visible ? this.renderValue() : nothing}${this.renderEntry()}`;
  }
}
