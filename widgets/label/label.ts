import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { PropsOf } from '../../src/format/interface/schema.ts';
import { isObject, type JsonObject } from '../../src/format/json/json.ts';
import type { label } from '../../src/format/widgets/panels.ts';
import { boxLook, boxStyles, cssFont, fitFont, fontIn, widthInCapitals, type Look } from '../base/look.ts';
import { ModelWatch } from '../base/model-watch.ts';
import type { Sketch, Tracer } from '../base/motion/tracer.ts';
import { SurfaceWidget } from '../base/surface.ts';
import { ownTag } from '../base/tags.ts';

/** Cabbage's default text cannot be read on its default form. A pale edge fixes that, and is not seen on a light one. */
const DEFAULT_INK = '#444444';
const HALO = Array(4).fill('0 0 0.12em #fff').join();

/** Every digit is measured as a zero, so that the size holds still while a value moves. */
function withZeros(text: string): string {
  return text.replace(/\d/g, '0');
}

/**
 * Text that fills its height, and shrinks rather than lose its end. Fields in it follow the values they name.
 *
 * @tag savoy-label
 * @csspart label - The words.
 */
@customElement(ownTag('savoy-label'))
export class SavoyLabel extends SurfaceWidget<PropsOf<typeof label>> {
  static override styles = [
    SurfaceWidget.styles,
    boxStyles,
    css`
      .box {
        display: flex;
        align-items: center;
      }
      .words {
        position: relative;
        top: var(--offset);
        width: 100%;
        font: var(--font);
        text-decoration: var(--decoration);
        text-overflow: var(--cut);
        text-shadow: var(--halo);
        text-transform: var(--case);
        letter-spacing: var(--spacing);
        pointer-events: none;
      }
    `,
  ];

  readonly #watch = new ModelWatch(this, () => this.redraw());

  #fontFor(text: string): string {
    const { bounds, style } = this.props;
    const lines = text.split('\n').length;
    const auto = lines === 1 ? Math.max(bounds.height, 12) : bounds.height / lines / 1.2;
    const font = fontIn(this.host, style);
    const room = style.overflow === 'clip' ? Infinity : bounds.width - 2 * style.borderWidth - 1;
    return cssFont(font, fitFont(font, auto, [style.capitals ? widthInCapitals(text) : text], room));
  }

  protected override look(): Look {
    const { style, label } = this.props;
    return {
      ...boxLook(style),
      font: this.#fontFor(label.text),
      ink: style.fontColor,
      halo: style.fontColor === DEFAULT_INK && style.backgroundColor === '#00000000' ? HALO : 'none',
      align: style.textAlign,
      offset: label.offsetY,
      cut: style.overflow === 'clip' ? 'clip' : 'ellipsis',
      case: style.capitals ? 'uppercase' : 'none',
      spacing: style.capitals ? '0.08em' : 'normal',
      decoration: style.textDecoration,
    };
  }

  /** Its words, with the fields filled in if it has any. It then follows the values that they name. */
  #read(): { text: string; isFilled: boolean } {
    const { label, parameter, valueFormat } = this.props;
    const shown = parameter || this.channel.id;
    const filled = label.text.includes('{') ? this.host.model?.fill(label.text, shown, valueFormat) : undefined;
    const { text = label.text, reads = [] } = filled ?? {};
    this.#watch.follow(reads.length > 0 ? reads : undefined);
    return { text, isFilled: filled !== undefined };
  }

  protected override isMovement({ label, ...rest }: JsonObject): boolean {
    return Object.keys(rest).length === 0 && isObject(label) && Object.keys(label).join() === 'text';
  }

  protected override trace(tracer: Tracer): Sketch {
    const [box, words] = [tracer.find('.box')!, tracer.find('.words')!];
    const draw = tracer.text(words);
    let [pattern, font] = ['', ''];
    // Changing the text itself would lay the form out again, so screen readers get it as a name.
    if (box.role === 'paragraph') tracer.announce(words, 'role', 'img');
    return () => {
      const { text } = this.#read();
      const zeroed = withZeros(text);
      if (zeroed !== pattern || font === '') [pattern, font] = [zeroed, this.#fontFor(zeroed)];
      if (box.role === 'paragraph') tracer.announce(words, 'aria-label', text);
      else this.announceSurface(tracer, box, text);
      return draw(text, font);
    };
  }

  protected override render(): TemplateResult {
    const { text, isFilled } = this.#read();
    const style = isFilled ? `--font:${this.#fontFor(withZeros(text))};font-variant-numeric:tabular-nums` : nothing;
    return this.renderSurface('paragraph', text, html`<span class="words" part="label" style=${style}>${text}</span>`);
  }
}
