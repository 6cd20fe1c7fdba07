import { css, html, type TemplateResult } from 'lit';
import { customElement, query } from 'lit/decorators.js';
import type { HostMessage } from '../../src/bridge/messages.ts';
import type { PropsOf } from '../../src/format/interface/schema.ts';
import type { csoundOutput } from '../../src/format/widgets/panels.ts';
import { appendLines } from '../base/line-log.ts';
import type { Look } from '../base/look.ts';
import { ownTag } from '../base/tags.ts';
import { textAreaLook, textAreaStyles } from '../base/text-area.ts';
import { CabbageWidget } from '../base/widget.ts';

const MAX_LINES = 500;
/** A flood of lines is shown this often. */
const REDRAW_MS = 100;

/**
 * Csound's latest messages. It follows the end unless the reader has scrolled back.
 *
 * @tag savoy-csound-output
 * @csspart box - The text area.
 */
@customElement(ownTag('savoy-csound-output'))
export class SavoyCsoundOutput extends CabbageWidget<PropsOf<typeof csoundOutput>> {
  static override styles = [
    CabbageWidget.styles,
    textAreaStyles,
    css`
      .box {
        white-space: pre-wrap;
        overflow-wrap: anywhere;
        cursor: text;
      }
      .box:empty::before {
        content: attr(aria-placeholder);
      }
      .box > div > div {
        min-height: 1lh;
      }
    `,
  ];

  @query('.box') private area!: HTMLElement | null;
  /** Those that are not on show yet. */
  #lines: string[] = [];
  #due = false;

  override hostMessageCallback(message: HostMessage): void {
    if (message.command !== 'csoundOutputUpdate') return super.hostMessageCallback(message);
    if (this.#lines.push(message.text.replace(/\n$/, '')) > 2 * MAX_LINES) this.#lines = this.#lines.slice(-MAX_LINES);
    if (!this.#due) setTimeout(() => this.#showLines(), REDRAW_MS);
    this.#due = true;
  }

  /** Each line is an element. A textarea lays out every line again for each new one, which leaves megabytes of garbage. */
  #showLines(): void {
    this.#due = false;
    const { area } = this;
    if (!area) return;
    const isFollowing = area.scrollHeight - area.scrollTop - area.clientHeight < 8;
    const lineOf = (textContent: string): HTMLElement => Object.assign(document.createElement('div'), { textContent });
    appendLines(area, this.#lines.splice(0).slice(-MAX_LINES).map(lineOf), MAX_LINES);
    if (isFollowing) area.scrollTop = area.scrollHeight;
  }

  #onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'a' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    getSelection()?.selectAllChildren(this.area!);
  }

  protected override look(): Look {
    return textAreaLook(this.host, this.props);
  }

  protected override render(): TemplateResult {
    const { text } = this.props.label;
    return html`<div
      class="box"
      part="box"
      role="textbox"
      tabindex=${this.enabled ? 0 : -1}
      aria-readonly="true"
      aria-multiline="true"
      aria-placeholder=${text}
      aria-label=${this.nameFrom(text)}
      aria-disabled=${!this.enabled}
      @keydown=${this.#onKeyDown}
    ></div>`;
  }
}
