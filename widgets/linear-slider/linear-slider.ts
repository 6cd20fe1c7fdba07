import { html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { styleMap } from 'lit/directives/style-map.js';
import { colourParts } from '../../src/format/interface/colour.ts';
import type { PropsOf } from '../../src/format/interface/schema.ts';
import type { verticalSlider } from '../../src/format/widgets/sliders.ts';
import { clamp, positionOf } from '../../src/state/range.ts';
import { FilmStrip, filmStripStyles } from '../base/film-strip.ts';
import { bipolarCentre, Modulation } from '../base/level.ts';
import { cssPicture, sizeOr, type Look } from '../base/look.ts';
import { together } from '../base/motion/pen.ts';
import type { Sketch, Tracer } from '../base/motion/tracer.ts';
import { PictureSize } from '../base/picture-size.ts';
import { ownTag } from '../base/tags.ts';
import { TrackWidget, type Span, type TrackSizes } from '../base/track.ts';

const SHAPES = {
  line: { along: 16, across: 16, thickness: 4 },
  fader: { along: 14, across: 24, thickness: 4 },
  bar: { along: 3, across: 14, thickness: 14 },
};

/**
 * One thumb on a track that fills up to it.
 *
 * @tag savoy-horizontal-slider
 */
@customElement(ownTag('savoy-horizontal-slider'))
export class SavoyHorizontalSlider extends TrackWidget<PropsOf<typeof verticalSlider>> {
  static override styles = [TrackWidget.styles, filmStripStyles];

  readonly #strip = new FilmStrip(this);
  readonly #thumbSize = new PictureSize(() => this.refresh());
  readonly #trackSize = new PictureSize(() => this.refresh());
  readonly #modulation = new Modulation(this);
  #pictures: { thumb?: string; track?: string } = {};

  protected measure(breadth: number): TrackSizes {
    if (this.skin !== 'savoy') return this.#measureSkinned(breadth);
    const { thumb, track, shape } = this.props.style;
    const [length, girth] = this.vertical ? [thumb.height, thumb.width] : [thumb.width, thumb.height];
    if (shape !== 'classic') {
      const usual = SHAPES[shape];
      const across = sizeOr(girth, Math.min(breadth, usual.across));
      const along = sizeOr(length, shape === 'line' ? across : usual.along);
      return { across, along, thickness: sizeOr(track.width, Math.min(across, usual.thickness)) };
    }
    const across = sizeOr(girth, Math.min(breadth, 2 * Math.round(clamp(0.3 * breadth, 8, 14))));
    return {
      across,
      along: sizeOr(length, Math.round(clamp(0.6 * across, 10, 14))),
      thickness: sizeOr(track.width, 2 * Math.round(clamp(0.09 * breadth, 2, 3))),
    };
  }

  /** Cabbage 2 draws pictures at their own size. */
  #measureSkinned(breadth: number): TrackSizes {
    const { vertical, host } = this;
    const { thumb, track } = this.props.style;
    const [length, girth] = vertical ? (['height', 'width'] as const) : (['width', 'height'] as const);
    const handle = this.#thumbSize.of(host.fileUrl(thumb.image));
    const groove = this.#trackSize.of(host.fileUrl(track.image));
    const across = Math.min(14, breadth);
    return {
      across: sizeOr(thumb[girth], handle?.[girth] ?? across),
      along: sizeOr(thumb[length], handle?.[length] ?? (this.skin === 'flat' ? 0.625 : 0.75) * across),
      thickness: sizeOr(track.width, groove?.[girth] ?? (this.#pictures.track ? breadth : 0.15 * breadth)),
      fill: Math.min(1, track.fillShare) * breadth,
    };
  }

  /** Where the value puts its parts. In Cabbage 2's skins a range that spans zero is bipolar. */
  get #spans(): { level: Span; ring: Span | undefined; thumb: Span } {
    const [travel, offset, half] = [this.travel(), this.offset(0), this.sizes.along / 2];
    const stretchTo = (position: number): Span => {
      const other = this.offsetAt(position);
      return [Math.min(other, offset) + half, Math.abs(offset - other)];
    };
    const spansZero = this.skin !== 'savoy' && travel.min < 0 && travel.max >= 0;
    const centre = spansZero ? positionOf(0, travel) : bipolarCentre(this.props, travel);
    const fromMinimum: Span = this.props.reverse ? [offset + half] : [0, offset + half];
    const moved = this.#modulation.position(this.props.modulation, this.value(), travel);
    return {
      level: centre === undefined ? fromMinimum : stretchTo(centre),
      ring: moved === undefined ? undefined : stretchTo(moved),
      thumb: [offset],
    };
  }

  protected override takes(event: MouseEvent): boolean {
    return this.#strip.isHit(event);
  }

  protected override look(): Look {
    const { thumb, track } = this.props.style;
    this.#pictures = { thumb: cssPicture(this.host, thumb.image), track: cssPicture(this.host, track.image) };
    return {
      ...super.look(),
      'strip-inset': 0,
      'ring-ink': this.props.modulation.color,
      // Authors hide the flat skin's handle by making its fill clear.
      'thumb-fill': this.skin === 'flat' && colourParts(track.fillColor)?.[3] === 0 ? '#0000' : thumb.backgroundColor,
      'thumb-border': `${thumb.borderWidth}px solid ${thumb.borderColor}`,
      'thumb-radius': this.skin === 'legacy' ? '50%' : thumb.borderRadius,
    };
  }

  protected override trace(tracer: Tracer): Sketch {
    const strip = this.#strip.trace(tracer);
    if (strip) {
      const values = this.traceValues(tracer);
      return () => together([strip(this.position()), values()]);
    }
    return this.traceTrack(tracer, '.level, .ring, .thumb', () => {
      const { level, ring, thumb } = this.#spans;
      return [this.#pictures.track ? undefined : level, ring, thumb].filter((span) => span !== undefined);
    });
  }

  protected override render(): TemplateResult {
    const grip = this.renderGrip(0, { vertical: this.vertical });
    const strip = this.#strip.render(this.props.filmStrip, this.position());
    const spans = this.#spans;
    const { thumb, track } = this.#pictures;
    const groove = track
      ? html`<div style=${styleMap({ background: track, margin: this.skin === 'savoy' ? 0 : 'var(--track)' })}></div>`
      : html`<div class="track" part="track"></div>
          <div class="level" part="level" style=${styleMap(this.placed(spans.level))}></div>`;
    const handle = {
      ...this.placed(spans.thumb),
      ...(thumb && { background: thumb, border: 'none', borderRadius: 0 }),
    };
    const ring = spans.ring && html`<div class="ring" style=${styleMap(this.placed(spans.ring))}></div>`;
    const drawn =
      strip ??
      html`${groove}${ring}
        <div class="thumb" part="thumb" style=${styleMap(handle)}></div>`;
    return this.renderTrack(html`${drawn}${grip}`);
  }
}

/**
 * An upright slider.
 *
 * @tag savoy-vertical-slider
 */
@customElement(ownTag('savoy-vertical-slider'))
export class SavoyVerticalSlider extends SavoyHorizontalSlider {}
