import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { PropsOf } from '../../src/format/schema.ts';
import type { label } from '../../src/format/widgets/panels.ts';
import { boxLook, boxStyles, cssFont, fitFont, type Look } from '../base/look.ts';
import { SurfaceWidget } from '../base/surface.ts';

/** Text that fills its height, and shrinks rather than lose its end. */
@customElement('savoy-label')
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
        pointer-events: none;
      }
    `,
  ];

  protected override look(): Look {
    const { bounds, style, label } = this.props;
    const lines = label.text.split('\n').length;
    const auto = lines === 1 ? Math.max(bounds.height, 12) : bounds.height / lines / 1.2;
    const size = fitFont(style, auto, [label.text], bounds.width - 2 * style.borderWidth - 1);
    const font = cssFont(style, size);
    return { ...boxLook(style), font, ink: style.fontColor, align: style.textAlign, offset: label.offsetY };
  }

  protected override render(): TemplateResult {
    const { text } = this.props.label;
    return this.renderSurface('paragraph', text, html`<span class="words">${text}</span>`);
  }
}
