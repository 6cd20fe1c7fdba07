import { css, html, LitElement, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { WidgetHost } from '../../../widgets/index.ts';
import { SavoyKeyboard } from '../../../widgets/keyboard/keyboard.ts';
import type { Bridge } from '../../bridge/bridge.ts';
import type { Unsubscribe } from '../../format/emitter.ts';
import { readWidget } from '../../format/interface/widget.ts';
import { clamp } from '../../state/range.ts';

const OCTAVE_WIDTH = 160;
const COLOURS = { whiteNote: '#f2f4f7', blackNote: '#171a21', keydown: '#4fd6b8', arrowBackground: '#3b4250' };

/** A keyboard that is no part of the instrument, and fills its box. Its properties are set once. */
@customElement('savoy-piano')
export class Piano extends LitElement {
  static override styles = css`
    :host {
      display: grid;
      contain: size;
    }
  `;

  @property({ attribute: false }) notes!: Pick<Bridge, 'watchMidi'>;
  @property({ attribute: false }) host!: WidgetHost;
  /** False leaves the typing keys to someone else. */
  @property({ attribute: false }) typed = true;

  readonly #keyboard = new SavoyKeyboard();
  readonly #resizes = new ResizeObserver(() => this.requestUpdate());
  #unwatch: Unsubscribe | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    this.#resizes.observe(this);
    this.#unwatch = this.notes.watchMidi((message) => this.#keyboard.hostMessageCallback(message));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#resizes.disconnect();
    this.#unwatch?.();
  }

  protected override render(): TemplateResult {
    const { clientWidth: width, clientHeight: height } = this;
    const octaves = clamp(Math.round(width / OCTAVE_WIDTH), 1, 7);
    const loose = {
      bounds: { width, height },
      octaves,
      value: 60 - 12 * (octaves >> 1),
      baseOctave: 4,
      color: COLOURS,
    };
    this.#keyboard.typed = this.typed;
    this.#keyboard.load(readWidget('keyboard', loose, 'piano') as SavoyKeyboard['props'], this.host, () => undefined);
    return html`${this.#keyboard}`;
  }
}
