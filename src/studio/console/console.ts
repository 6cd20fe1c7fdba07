import { html, type TemplateResult } from 'lit';
import { Copy, Eraser, SquareTerminal } from 'lucide';
import type { Diagnostic } from '../../format/diagnostic.ts';
import type { Place } from '../api.ts';
import type { ShellPanel } from '../shell/panels.ts';
import { iconButton } from '../ui/icon.ts';
import { formatKeys } from '../ui/keys.ts';
import { attempt, toast } from '../ui/toasts.ts';

const MAX_CONSOLE_LINES = 1000;
export const MAX_LINE_LENGTH = 2000;

interface Entry {
  text: string;
  /** `output` is what Csound printed. */
  severity: 'output' | 'info' | 'warning' | 'error';
  place?: Place & { path: string; line: number };
}

/** What Csound and the studio have to say. It keeps the newest lines, and draws once a frame however fast they come. */
export class Console implements ShellPanel {
  readonly id = 'console';
  readonly place = 'drawer';
  readonly title = 'Console';
  readonly icon = SquareTerminal;
  readonly order = 0;
  readonly #element = Object.assign(document.createElement('div'), {
    className: 'console mono',
    role: 'log',
    ariaLabel: 'Console',
    tabIndex: 0,
  });
  readonly #goTo: (place: Place) => void;
  readonly #changed: () => void;
  #waiting: Entry[] = [];
  #frame = 0;
  #errors = 0;
  #following = true;

  constructor(goTo: (place: Place) => void, changed: () => void) {
    this.#goTo = goTo;
    this.#changed = changed;
    const element = this.#element;
    element.dataset.hint = `Csound’s messages appear here. Press ${formatKeys('Mod-Enter')} to play.`;
    element.addEventListener('scroll', () => {
      this.#following = element.scrollHeight - element.scrollTop - element.clientHeight < 24;
    });
    new ResizeObserver(() => this.#follow()).observe(element);
  }

  load(): HTMLElement {
    return this.#element;
  }

  add(text: string, severity: Entry['severity'], place?: Entry['place']): void {
    const shown = text.length > MAX_LINE_LENGTH ? `${text.slice(0, MAX_LINE_LENGTH)}…` : text;
    // A hidden tab draws no frames, so the queue has its own bound.
    if (this.#waiting.push({ text: shown, severity, place }) > 2 * MAX_CONSOLE_LINES) {
      this.#waiting = this.#waiting.slice(-MAX_CONSOLE_LINES);
    }
    if (this.#frame === 0) this.#frame = requestAnimationFrame(() => this.#draw());
    if (severity !== 'error') return;
    this.#errors++;
    this.#changed();
  }

  addDiagnostic({ severity, message, file, line, from }: Diagnostic, main: string): void {
    this.add(message, severity, line > 0 ? { path: file ?? main, line, from } : undefined);
  }

  clear(): void {
    this.#waiting = [];
    this.#errors = 0;
    this.#following = true;
    this.#element.replaceChildren();
    this.#changed();
  }

  badge(): TemplateResult | undefined {
    return this.#errors > 0 ? html`<span class="badge error">${this.#errors}</span>` : undefined;
  }

  actions(): TemplateResult {
    const copy = async (): Promise<void> => {
      await navigator.clipboard.writeText([...this.#element.children].map((line) => line.textContent).join('\n'));
      toast('The console was copied', { severity: 'success' });
    };
    return html`${iconButton(Copy, 'Copy the console', () => attempt(copy))}
    ${iconButton(Eraser, 'Clear the console', () => this.clear())}`;
  }

  #draw(): void {
    const element = this.#element;
    this.#frame = 0;
    element.append(...this.#waiting.slice(-MAX_CONSOLE_LINES).map((entry) => this.#line(entry)));
    this.#waiting = [];
    for (let extra = element.childElementCount - MAX_CONSOLE_LINES; extra > 0; extra--) element.firstChild?.remove();
    this.#follow();
  }

  #follow(): void {
    if (this.#following) this.#element.scrollTop = this.#element.scrollHeight;
  }

  #line({ text, severity, place }: Entry): HTMLElement {
    const line = Object.assign(document.createElement('div'), { className: severity });
    if (place) {
      const link = Object.assign(document.createElement('a'), {
        href: '#',
        textContent: `${place.path}:${place.line}`,
      });
      link.addEventListener('click', (event) => {
        event.preventDefault();
        this.#goTo(place);
      });
      line.append(link, `: ${severity}: `);
    }
    line.append(text);
    return line;
  }
}
