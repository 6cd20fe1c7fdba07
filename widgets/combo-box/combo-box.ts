import { css, html, type TemplateResult } from 'lit';
import { customElement, query } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import type { PropsOf } from '../../src/format/interface/schema.ts';
import type { comboBox } from '../../src/format/widgets/lists.ts';
import { raisedStyles } from '../base/button-face.ts';
import { ListWidget } from '../base/list.ts';
import { boxLook, boxStyles, cssFont, fitFont, sizeOr, type Look } from '../base/look.ts';

/** A drop-down menu. A clear `<select>` lies over its face, so keys, touch and screen readers work as they expect. */
@customElement('savoy-combo-box')
export class SavoyComboBox extends ListWidget<PropsOf<typeof comboBox>> {
  static override styles = [
    ListWidget.styles,
    boxStyles,
    raisedStyles,
    css`
      div.box {
        display: flex;
        align-items: center;
        padding: 0 calc(var(--arrow) * 3) 0 4px;
      }
      .words {
        width: 100%;
      }
      div.box::after {
        content: '';
        position: absolute;
        right: var(--arrow);
        width: var(--arrow);
        height: var(--arrow);
        border: solid;
        border-width: 0 1.5px 1.5px 0;
        transform: translateY(-30%) rotate(45deg);
      }
      select.box {
        min-width: 0;
        min-height: 0;
        border: 0;
        color: transparent;
        background: none;
        white-space: nowrap;
        overflow: clip;
        appearance: none;
        appearance: base-select;
        cursor: pointer;
      }
      select.box:hover {
        background: rgb(from var(--fill) 255 255 255 / calc(alpha * 0.1));
      }
      select::picker-icon {
        display: none;
      }
      ::picker(select) {
        appearance: base-select;
        max-height: min(60vh, 420px);
        margin-block: 3px;
        padding: 4px;
        border: 1px solid #ffffff26;
        border-radius: 6px;
        background: #1c2026;
        box-shadow: 0 6px 20px #0007;
        scrollbar-color: #ffffff55 transparent;
        scrollbar-width: thin;
      }
      option {
        padding: 4px 12px 4px 6px;
        border-radius: 4px;
        color: #e9ecf1;
        background: #1c2026;
        font-size: clamp(12px, 1em, 16px);
        text-align: start;
      }
      option:hover,
      option:focus-visible {
        outline: 0;
        background: #39414c;
        box-shadow: none;
      }
    `,
  ];

  @query('select') private select!: HTMLSelectElement;

  #key(event: KeyboardEvent): void {
    // In the open menu the keys are the browser's.
    if (event.target === this.select) this.stepByKey(event);
  }

  protected override look(): Look {
    const { bounds, style } = this.props;
    const arrow = Math.min(7, 0.22 * bounds.height);
    const auto = Math.max(0.4 * bounds.height, Math.min(11, 0.7 * bounds.height));
    // One long name is cut short rather than making them all tiny.
    const fitted = fitFont(style, auto, this.names, bounds.width - 3 * arrow - 4 - 2 * style.borderWidth);
    const size = Math.max(fitted, Math.min(sizeOr(style.fontSize, auto), 10));
    return { ...boxLook(style), arrow, font: cssFont(style, size), ink: style.fontColor, align: style.textAlign };
  }

  protected override updated(): void {
    this.select.selectedIndex = this.index;
  }

  protected override render(): TemplateResult {
    const { names } = this;
    return html`<div class="box raised" aria-hidden="true">
        <span class="words">${names[this.index] ?? this.placeholder}</span>
      </div>
      <select
        class="box"
        aria-label=${this.nameFrom()}
        ?disabled=${!this.enabled}
        @change=${() => this.choose(this.select.selectedIndex)}
        @keydown=${this.#key}
      >
        ${guard([names], () => names.map((name) => html`<option>${name}</option>`))}
      </select>`;
  }
}
