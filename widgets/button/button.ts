import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { PropsOf } from '../../src/format/schema.ts';
import { radioGroupOf, type button } from '../../src/format/widgets/buttons.ts';
import { faceContent, faceLook, faceStyles } from '../base/button-face.ts';
import type { Look } from '../base/look.ts';
import { SvgPicture } from '../base/svg-picture.ts';
import { ToggleWidget } from '../base/toggle.ts';

/** Flips as it is pressed or, when not `latched`, is on only while held. */
@customElement('savoy-button')
export class SavoyButton extends ToggleWidget<PropsOf<typeof button>> {
  static override styles = [ToggleWidget.styles, faceStyles];

  readonly #picture = new SvgPicture();
  #held = false;

  protected override pressed(event: Event): void {
    this.#held = !this.props.latched;
    if (this.#held) this.turn(true, 'begin');
    else super.pressed(event);
  }

  protected override released(): void {
    if (this.#held) this.turn(false, 'end');
  }

  protected override look(): Look {
    return faceLook(this.props);
  }

  protected override render(): TemplateResult {
    const { on, props } = this;
    const { label, style, svg } = props;
    const state = on ? 'on' : 'off';
    // Outside a radio group such a button is a trigger, whose state means nothing.
    const alike = radioGroupOf(props) && style.on.backgroundColor === style.off.backgroundColor;
    const wordless = svg.markup !== '' && label.text.on === 'On' && label.text.off === 'Off';
    return html`<button
      class="box raised ${state} ${alike ? 'alike' : ''}"
      aria-label=${this.nameFrom(wordless ? '' : label.text[state])}
      aria-pressed=${props.latched ? on : nothing}
      ?disabled=${!this.enabled}
    >
      ${faceContent(props, this.#picture, state)}
    </button>`;
  }
}
