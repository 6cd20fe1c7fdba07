import { html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { styleMap } from 'lit/directives/style-map.js';
import type { PropsOf } from '../../src/format/interface/schema.ts';
import type { verticalSlider } from '../../src/format/widgets/sliders.ts';
import { clamp } from '../../src/state/range.ts';
import { FilmStrip, filmStripStyles } from '../base/film-strip.ts';
import { cssPicture, sizeOr, type Look } from '../base/look.ts';
import { TrackWidget, type TrackSizes } from '../base/track.ts';

/** One thumb on a track that fills up to it. */
@customElement('savoy-horizontal-slider')
export class SavoyHorizontalSlider extends TrackWidget<PropsOf<typeof verticalSlider>> {
  static override styles = [TrackWidget.styles, filmStripStyles];

  readonly #strip = new FilmStrip(this);
  #pictures: { thumb?: string; track?: string } = {};

  protected measure(breadth: number): TrackSizes {
    const { thumb, track } = this.props.style;
    const [length, girth] = this.vertical ? [thumb.height, thumb.width] : [thumb.width, thumb.height];
    const across = sizeOr(girth, Math.min(breadth, 2 * Math.round(clamp(0.3 * breadth, 8, 14))));
    return {
      across,
      along: sizeOr(length, Math.round(clamp(0.6 * across, 10, 14))),
      thickness: sizeOr(track.width, 2 * Math.round(clamp(0.09 * breadth, 2, 3))),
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
      'thumb-fill': thumb.backgroundColor,
      'thumb-border': `${thumb.borderWidth}px solid ${thumb.borderColor}`,
      'thumb-radius': thumb.borderRadius,
    };
  }

  protected override render(): TemplateResult {
    const grip = this.renderGrip(0, { vertical: this.vertical });
    const strip = this.#strip.render(this.props.filmStrip, this.position());
    const offset = this.offset(0);
    const middle = offset + this.sizes.along / 2;
    // The level fills from the minimum, wherever that is.
    const level = this.props.reverse ? this.placed(middle) : this.placed(0, middle);
    const { thumb, track } = this.#pictures;
    const groove = track
      ? html`<div style=${styleMap({ background: track })}></div>`
      : html`<div class="track"></div>
          <div class="level" style=${styleMap(level)}></div>`;
    const handle = { ...this.placed(offset), ...(thumb && { background: thumb, border: 'none', borderRadius: 0 }) };
    const drawn =
      strip ??
      html`${groove}
        <div class="thumb" style=${styleMap(handle)}></div>`;
    return this.renderTrack(html`${drawn}${grip}`);
  }
}

@customElement('savoy-vertical-slider')
export class SavoyVerticalSlider extends SavoyHorizontalSlider {}
