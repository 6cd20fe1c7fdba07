import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { PropsOf } from '../../src/format/interface/schema.ts';
import { radioGroupOf, type button } from '../../src/format/widgets/buttons.ts';
import { faceContent, faceLook, faceStyles } from '../base/button-face.ts';
import type { Look } from '../base/look.ts';
import { ModelWatch } from '../base/model-watch.ts';
import type { Sketch, Tracer } from '../base/motion/tracer.ts';
import { SvgPicture } from '../base/svg-picture.ts';
import { ownTag } from '../base/tags.ts';
import { ToggleWidget } from '../base/toggle.ts';

/**
 * Flips as it is pressed or, when not `latched`, is on only while held. A click also runs its `action`.
 *
 * @tag savoy-button
 * @csspart button - The button.
 * @csspart label - Its words.
 * @csspart on - The button while it is on.
 */
@customElement(ownTag('savoy-button'))
export class SavoyButton extends ToggleWidget<PropsOf<typeof button>> {
  static override styles = [
    ToggleWidget.styles,
    faceStyles,
    css`
      button[aria-disabled='true'] {
        opacity: 0.45;
        background-image: none !important;
        cursor: default;
      }
    `,
  ];

  readonly #picture = new SvgPicture();
  readonly #watch = new ModelWatch(this);
  #held = false;
  /** A key's press makes no click. */
  #keyed = false;

  protected override pressed(event: Event): void {
    this.#keyed = event.type === 'keydown';
    this.#held = !this.props.latched;
    if (this.#held) this.turn(true, 'begin');
    else super.pressed(event);
  }

  protected override released(): void {
    if (this.#held) this.turn(false, 'end');
    if (this.#keyed && this.matches(':focus-within')) this.#act();
  }

  #act(): void {
    const { action, parameter } = this.props;
    if (action !== 'none' && this.host.model?.can(action)) this.host.model.act(action, this, parameter);
  }

  protected override look(): Look {
    return faceLook(this.props, this.host);
  }

  /** One whose action can do nothing is faded, as the canvas cannot be. */
  protected override trace(tracer: Tracer): Sketch | undefined {
    if (tracer.find('[aria-disabled]')) return undefined;
    return this.traceStates(tracer, (button) => {
      const content = button.firstElementChild!;
      const face = content instanceof HTMLImageElement ? tracer.image(content) : tracer.text(content)();
      const isClipped = getComputedStyle(button).overflowX !== 'visible';
      return [tracer.box(button)(), isClipped ? tracer.within(button)(face) : face];
    });
  }

  protected override render(): TemplateResult {
    const { on, props } = this;
    const { label, style, svg, action } = props;
    this.#watch.follow(action === 'none' ? undefined : []);
    const idle = action !== 'none' && this.host.model?.can(action) === false;
    const state = on ? 'on' : 'off';
    // Outside a radio group such a button is a trigger, whose state means nothing.
    const alike =
      radioGroupOf(props) &&
      style.on.backgroundColor === style.off.backgroundColor &&
      (style.fontColor !== undefined || style.on.textColor === style.off.textColor);
    const wordless = svg.markup !== '' && label.text.on === 'On' && label.text.off === 'Off';
    return html`<button
      class="box raised ${state} ${alike ? 'alike' : ''}"
      part="button ${on ? 'on' : ''}"
      aria-label=${this.nameFrom(wordless ? '' : label.text[state])}
      aria-pressed=${props.latched ? on : nothing}
      aria-haspopup=${/Menu$|ControlSetup/.test(action) ? 'menu' : nothing}
      aria-disabled=${idle || nothing}
      ?disabled=${!this.enabled}
      @click=${this.#act}
    >
      ${faceContent(props, this.#picture, state)}
    </button>`;
  }
}
