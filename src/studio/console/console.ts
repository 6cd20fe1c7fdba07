import { html, type TemplateResult } from 'lit';
import { Copy, Eraser, MessageSquareMore, SquareTerminal } from 'lucide';
import { appendLines, linesOf } from '../../../widgets/base/line-log.ts';
import { withChatter, type Printed } from '../../engine/console/chatter.ts';
import type { Diagnostic } from '../../format/diagnostic.ts';
import type { Command, Place, Studio } from '../api.ts';
import type { ShellPanel } from '../shell/panels.ts';
import { recall, remember } from '../shell/preferences.ts';
import { iconButton } from '../../player/ui/icon.ts';
import { formatKeys } from '../../player/ui/keys.ts';
import { attempt, toast } from '../ui/toasts.ts';
import type { ConsoleLine } from './line.ts';

const MAX_CONSOLE_LINES = 1000;
const MAX_LINE_LENGTH = 2000;

interface Entry {
  text: string;
  /** `output` is what the run printed, `chatter` is Csound's housekeeping, and `sent` came from the line. */
  severity: 'sent' | 'output' | 'chatter' | 'info' | 'warning' | 'error';
  place?: Place & { path: string; line: number };
  /** Entries are numbered as they come. */
  number: number;
}

/** What Csound and the studio have to say. It keeps the newest lines, and draws once a frame however fast they come. */
export class Console implements ShellPanel {
  readonly id = 'console';
  readonly place = 'drawer';
  readonly title = 'Console';
  readonly icon = SquareTerminal;
  readonly order = 0;
  readonly commands: Command[] = [
    { id: 'line', title: 'Type score or orchestra code in the console', keys: 'Mod-;', run: () => this.#focusLine() },
    { id: 'clear', title: 'Clear the console', run: () => this.clear() },
    { id: 'copy', title: 'Copy the console', run: () => this.#copy() },
    { id: 'verbose', title: 'Show or hide all of Csound’s messages', run: () => this.#toggleVerbose() },
  ].map((command) => ({ ...command, id: `console.${command.id}` }));
  readonly #element = Object.assign(document.createElement('div'), {
    className: 'console mono',
    role: 'log',
    ariaLabel: 'Console',
    tabIndex: 0,
  });
  readonly #studio: Studio;
  readonly #lineHost = Object.assign(document.createElement('div'), { className: 'console-line' });
  #consoleLine: Promise<ConsoleLine> | undefined;
  /** Chatter is kept apart, so that it cannot push out the lines that matter. */
  #kept: Record<'lines' | 'chatter', Entry[]> = { lines: [], chatter: [] };
  #added = 0;
  /** The number of the first entry that has not been drawn. */
  #drawn = 0;
  #verbose = recall('console', { verbose: false }).verbose;
  #frame = 0;
  #errors = 0;
  #following = true;

  constructor(studio: Studio) {
    this.#studio = studio;
    const element = this.#element;
    element.dataset.hint = `What the instrument prints appears here. Press ${formatKeys('Mod-Enter')} to play.`;
    element.addEventListener('scroll', () => {
      this.#following = element.scrollHeight - element.scrollTop - element.clientHeight < 24;
    });
    new ResizeObserver(() => this.#follow()).observe(element);
  }

  load(): HTMLElement {
    const panel = Object.assign(document.createElement('div'), { className: 'console-panel' });
    panel.append(this.#element, this.#lineHost);
    void attempt(() => this.#loadLine());
    return panel;
  }

  async #focusLine(): Promise<void> {
    this.#studio.showPanel(this.id);
    const line = await this.#loadLine();
    requestAnimationFrame(() => line.focus());
  }

  add(text: string, severity: Entry['severity'], place?: Entry['place']): void {
    const shown = text.length > MAX_LINE_LENGTH ? `${text.slice(0, MAX_LINE_LENGTH)}…` : text;
    const kept = severity === 'chatter' ? this.#kept.chatter : this.#kept.lines;
    kept.push({ text: shown, severity, place, number: this.#added++ });
    if (kept.length > 2 * MAX_CONSOLE_LINES) kept.splice(0, MAX_CONSOLE_LINES);
    if (this.#frame === 0) this.#frame = requestAnimationFrame(() => this.#draw());
    if (severity !== 'error') return;
    this.#errors++;
    this.#studio.refresh();
  }

  print(printed: Printed): void {
    for (const { text, isChatter } of withChatter(printed)) this.add(text, isChatter ? 'chatter' : 'output');
  }

  addDiagnostic({ severity, message, file, line, from }: Diagnostic, main: string): void {
    this.add(message, severity, line > 0 ? { path: file ?? main, line, from } : undefined);
  }

  clear(): void {
    this.#kept = { lines: [], chatter: [] };
    this.#errors = 0;
    this.#following = true;
    this.#element.replaceChildren();
    this.#studio.refresh();
  }

  badge(): TemplateResult | undefined {
    return this.#errors > 0 ? html`<span class="badge error">${this.#errors}</span>` : undefined;
  }

  actions(): TemplateResult {
    return html`${iconButton(MessageSquareMore, 'Show all of Csound’s messages', () => this.#toggleVerbose(), { pressed: this.#verbose })}
    ${iconButton(Copy, 'Copy the console', () => attempt(() => this.#copy()))}
    ${iconButton(Eraser, 'Clear the console', () => this.clear())}`;
  }

  async #copy(): Promise<void> {
    const texts = linesOf(this.#element).map((line) => line.textContent);
    await navigator.clipboard.writeText(texts.join('\n'));
    toast('The console was copied', { severity: 'success' });
  }

  #loadLine(): Promise<ConsoleLine> {
    const echo = (text: string): void => {
      this.#following = true;
      this.add(text, 'sent');
    };
    return (this.#consoleLine ??= import('./line.ts').then(
      ({ ConsoleLine }) => new ConsoleLine(this.#studio, this.#lineHost, echo),
    ));
  }

  #toggleVerbose(): void {
    this.#verbose = !this.#verbose;
    remember('console', { verbose: this.#verbose });
    this.#element.replaceChildren();
    this.#drawn = 0;
    this.#following = true;
    this.#draw();
    this.#studio.refresh();
  }

  #draw(): void {
    const element = this.#element;
    this.#frame = 0;
    const { lines, chatter } = this.#kept;
    const fresh = (this.#verbose ? [...lines, ...chatter] : lines)
      .filter(({ number }) => number >= this.#drawn)
      .sort((a, b) => a.number - b.number);
    const added = fresh.slice(-MAX_CONSOLE_LINES).map((entry) => this.#line(entry));
    appendLines(element, added, MAX_CONSOLE_LINES);
    this.#drawn = this.#added;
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
        this.#studio.documents.reveal(place, { focus: true });
      });
      line.append(link, `: ${severity}: `);
    }
    line.append(text);
    return line;
  }
}
