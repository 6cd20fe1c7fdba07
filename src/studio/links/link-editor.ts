import { html, LitElement, nothing, render, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { ChevronRight, Code, Plus, Spline, Trash2, TriangleAlert, X } from 'lucide';
import { messageOf } from '../../format/diagnostic.ts';
import { addLink, Draft, editingObstacle, removeLink, setLinkProperty } from '../../format/edits/index.ts';
import type { Unsubscribe } from '../../format/emitter.ts';
import type { Project } from '../../format/files/files.ts';
import type { Json } from '../../format/json/json.ts';
import { formulaProblem, LINK_FIELDS, MUX_FUNCTIONS, RESPONSE_CURVES, type Link } from '../../format/links/links.ts';
import type { Instrument } from '../../format/model.ts';
import type { Studio } from '../api.ts';
import { CONTROLS } from '../inspector/controls.ts';
import { endRun, runOf, textOf, type Editing } from '../inspector/property.ts';
import { inspectorStyles } from '../inspector/inspector-styles.ts';
import { attempt, controls, emptyState, icon, iconButton } from '../ui/index.ts';
import { readEntries, suggestions, type Entry } from './entries.ts';
import { curvePoints, plot, responseOf, sketch } from './plot.ts';
import { linkStyles } from './styles.ts';

const MAX_SHOWN = 100;
/** With more links than this, they can be searched. */
const FEW = 8;
const MUX_WORDS = [
  'Highest',
  'Lowest',
  'Highest, negated',
  'Lowest, negated',
  ...MUX_FUNCTIONS.slice(4).map((sign) => `1 if each is ${sign} the next`),
];

function titleOf({ from, to }: Link): string {
  if (from.length + to.length === 0) return 'New link';
  return `${from.join(', ') || '…'} → ${to.join(', ') || '…'}`;
}

/** Lists an instrument's links, and edits one with a plot of its curve. */
@customElement('savoy-link-editor')
export class LinkEditor extends LitElement implements Editing {
  static override styles = [controls, inspectorStyles, linkStyles];

  /** The place of the link that is open. */
  @state() private open: number | undefined = 0;
  @state() private search = '';
  /** What is being typed into a list of names. */
  @state() private typed = '';
  /** A refused value. A formula's text is kept, so that it can be finished. */
  @state() private problem: { key: string; message: string; text?: string } | undefined;
  readonly #studio: Studio;
  #subscriptions: Unsubscribe[] = [];
  #read: { instrument: Instrument; entries: Entry[] } | undefined;
  #unfollow: Unsubscribe = () => undefined;
  #frame = 0;

  constructor(studio: Studio) {
    super();
    this.#studio = studio;
  }

  get project(): Project {
    return this.#studio.project;
  }

  commit(...[property, value, merge]: Parameters<Editing['commit']>): void {
    this.problem = undefined;
    try {
      const given = value() as Json | undefined;
      if (given === undefined) property.reset?.();
      else property.set(given, merge);
    } catch (error) {
      this.problem = { key: property.key, message: messageOf(error) };
    }
    this.requestUpdate();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    const studio = this.#studio;
    const moved = (): void => {
      if (this.#frame !== 0) return;
      this.#frame = requestAnimationFrame(() => {
        this.#frame = 0;
        this.#drawLive();
      });
    };
    this.#subscriptions = [
      studio.on('instrument', () => this.requestUpdate()),
      studio.on('project', () => {
        this.#show(0);
        this.#unfollow();
        this.#unfollow = studio.instrument.controls.events.subscribe(moved);
      }),
    ];
    this.#unfollow = studio.instrument.controls.events.subscribe(moved);
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    for (const unsubscribe of [...this.#subscriptions, this.#unfollow]) unsubscribe();
  }

  get #entries(): Entry[] {
    const instrument = this.#studio.instrument.model;
    if (this.#read?.instrument !== instrument)
      this.#read = { instrument, entries: readEntries(instrument, this.project.files) };
    return this.#read.entries;
  }

  /** Only the plot follows the controls, so that a field which is being typed in is left alone. */
  #drawLive(): void {
    const holder = this.renderRoot.querySelector<HTMLElement>('.live');
    const link = this.#entries.find(({ index }) => index === this.open)?.link;
    const { controls } = this.#studio.instrument;
    const response = link && responseOf(link, controls);
    const [source = ''] = link?.from ?? [];
    const isControl = controls.widgets.boundTo(source).length > 0;
    const move = isControl ? (value: number): void => controls.setControl(source, value) : undefined;
    if (holder) render(response ? plot(link, response, move) : nothing, holder);
  }

  #change<Result>(make: (draft: Draft) => Result, merge?: unknown): Result {
    const { instrument, project, documents } = this.#studio;
    const draft = new Draft(instrument.model, project.files);
    const result = make(draft);
    documents.edit(draft.edits(), { merge, origin: this });
    return result;
  }

  #set({ index }: Entry, key: keyof Link, value: Json | undefined, merge?: unknown): void {
    this.#change((draft) => setLinkProperty(draft, index, key, value), merge);
  }

  #show(index: number | undefined): void {
    [this.open, this.problem] = [index, undefined];
  }

  async #focus(selector: string): Promise<void> {
    await this.updateComplete;
    this.renderRoot.querySelector<HTMLElement>(selector)?.focus();
  }

  /** It starts with no ends, so that no control moves until they are chosen. */
  async #add(): Promise<void> {
    this.search = '';
    this.#show(this.#change((draft) => addLink(draft, { from: [], to: [], normalized: true })));
    await this.#focus('#from');
  }

  async #remove({ index }: Entry): Promise<void> {
    this.#change((draft) => removeLink(draft, index));
    this.#show(undefined);
    await this.#focus('.new');
  }

  #row(key: keyof Link, label: string | TemplateResult, control: TemplateResult, labelled = true): TemplateResult {
    const { problem } = this;
    return html`<div class="property" title="${key}: ${LINK_FIELDS[key].doc.replaceAll('`', '')}">
        <label for=${labelled ? key : nothing}>${label}</label>
        <fieldset role="none">${control}</fieldset>
      </div>
      ${problem?.key === key ? html`<p class="remark error-text" role="alert">${problem.message}</p>` : nothing}`;
  }

  #field(entry: Entry, key: keyof Link, label: string): TemplateResult {
    const field = LINK_FIELDS[key];
    const set = (value: Json | undefined, merge?: unknown): void => this.#set(entry, key, value, merge);
    const property = { key, label, name: label, field, values: [entry.link[key]], set, reset: () => set(undefined) };
    return this.#row(key, label, CONTROLS[field.kind](property, this));
  }

  #names(entry: Entry, key: 'from' | 'to', label: string): TemplateResult {
    const names = entry.link[key];
    const take = ({ target }: Event): void => {
      const input = target as HTMLInputElement;
      const name = input.value.trim();
      input.value = this.typed = '';
      if (name !== '' && !names.includes(name)) this.#set(entry, key, [...names, name]);
    };
    const drop = (name: string): Promise<void> => {
      this.#set(
        entry,
        key,
        names.filter((other) => other !== name),
      );
      return this.#focus(`#${key}`);
    };
    const chip = (name: string): TemplateResult =>
      html`<span class="chip" title=${name}
        ><span class="truncate">${name}</span>${iconButton(X, `Remove ${name} from “${label}”`, () => drop(name))}</span
      >`;
    const control = html`<div class="names">
      ${names.map(chip)}
      <input
        class="input"
        id=${key}
        list="names"
        autocomplete="off"
        spellcheck="false"
        placeholder=${names.length > 0 ? 'Add' : 'Channel or property'}
        @input=${(event: Event) => (this.typed = textOf(event))}
        @change=${take}
      />
    </div>`;
    return this.#row(key, label, control);
  }

  #curves(entry: Entry): TemplateResult {
    const { responseCurve, formula } = entry.link;
    const choose = (curve: string): void => {
      this.problem = undefined;
      this.#change((draft) => {
        setLinkProperty(draft, entry.index, 'responseCurve', curve);
        setLinkProperty(draft, entry.index, 'formula', undefined);
      });
    };
    const options = RESPONSE_CURVES.map(
      (curve) =>
        html`<label title=${curve}>
          <input
            class="covering"
            type="radio"
            name="curve"
            aria-label=${curve}
            .checked=${live(formula === '' && curve === responseCurve)}
            @change=${() => choose(curve)}
          />${sketch(curvePoints(curve))}
        </label>`,
    );
    return this.#row(
      'responseCurve',
      html`Curve<small>${formula === '' ? responseCurve : 'formula'}</small>`,
      html`<div class="curves" role="radiogroup" aria-label="Curve">${options}</div>`,
      false,
    );
  }

  #formula(entry: Entry): TemplateResult {
    const input = (event: Event): void => {
      const text = textOf(event);
      const message = formulaProblem(text, entry.link.from);
      this.problem = message === undefined ? undefined : { key: 'formula', message, text };
      if (!this.problem) this.#set(entry, 'formula', text, runOf(event));
    };
    const unfinished = this.problem?.text;
    const control = html`<input
      class="input mono"
      id="formula"
      autocomplete="off"
      spellcheck="false"
      placeholder="Such as 0.2 + x ^ 2"
      aria-invalid=${unfinished !== undefined}
      .value=${live(unfinished ?? entry.link.formula)}
      @input=${input}
      @change=${endRun}
    />`;
    return this.#row('formula', 'Formula', control);
  }

  #mux(entry: Entry): TemplateResult {
    const options = MUX_FUNCTIONS.map(
      (mux, i) => html`<option value=${mux} .selected=${live(mux === entry.link.muxFunction)}>${MUX_WORDS[i]}</option>`,
    );
    const change = (event: Event): void => this.#set(entry, 'muxFunction', textOf(event));
    return this.#row(
      'muxFunction',
      'Combine',
      html`<select class="input" id="muxFunction" @change=${change}>
        ${options}
      </select>`,
    );
  }

  #body(entry: Entry): TemplateResult {
    const { link, problems, offset } = entry;
    const { documents, instrument } = this.#studio;
    const reveal = (): void =>
      documents.reveal({ path: instrument.model.source?.file, from: offset, to: offset }, { focus: true });
    const isBegun = link.from.length > 0 && link.to.length > 0;
    const hint = html`<p class="remark muted">Name what it follows, and what it moves.</p>`;
    return html`<div class="body">
      <div class="live"></div>
      ${isBegun ? problems.map((problem) => html`<p class="remark warning">${problem}</p>`) : hint}
      ${this.#names(entry, 'from', 'From')}
      ${link.from.length > 1 || link.muxFunction !== 'max' ? this.#mux(entry) : nothing}
      ${this.#names(entry, 'to', 'To')} ${this.#curves(entry)} ${this.#formula(entry)}
      ${this.#field(entry, 'normalized', 'Normalised')} ${this.#field(entry, 'reverse', 'Reverse')}
      <details>
        <summary>${icon(ChevronRight, 14)}When it acts</summary>
        ${this.#field(entry, 'enabled', 'Enabled')} ${this.#field(entry, 'triggerMin', 'Not below')}
        ${this.#field(entry, 'triggerMax', 'Not above')} ${this.#field(entry, 'triggerCondition', 'Condition')}
        ${this.#field(entry, 'mode', 'Mode')} ${this.#field(entry, 'id', 'ID')}
      </details>
      <div class="actions">
        <button class="button quiet add" @click=${reveal}>${icon(Code, 14)}Show the text</button>
        <button class="button quiet add" @click=${() => attempt(() => this.#remove(entry))}>
          ${icon(Trash2, 14)}Delete link
        </button>
      </div>
    </div>`;
  }

  #item(entry: Entry): TemplateResult {
    const { index, link, problems } = entry;
    const isOpen = index === this.open;
    const response = problems.length === 0 && responseOf(link, this.#studio.instrument.controls);
    const mark = response ? sketch(response.points) : html`<span class="fault">${icon(TriangleAlert)}</span>`;
    return html`<li class="link">
      <button
        class="head ${link.enabled ? '' : 'off'}"
        aria-expanded=${isOpen}
        title=${titleOf(link)}
        @click=${() => this.#show(isOpen ? undefined : index)}
      >
        ${mark}<span class="truncate">${titleOf(link)}</span>${icon(ChevronRight, 14)}
      </button>
      ${isOpen ? this.#body(entry) : nothing}
    </li>`;
  }

  protected override updated(): void {
    this.#drawLive();
  }

  protected override render(): TemplateResult {
    const instrument = this.#studio.instrument.model;
    const obstacle = editingObstacle(instrument);
    if (obstacle !== undefined) return emptyState(Spline, 'Links cannot be edited just now', obstacle);
    const add = html`<button class="button new" @click=${() => attempt(() => this.#add())}>
      ${icon(Plus, 14)}Add link
    </button>`;
    const all = this.#entries;
    if (all.length === 0)
      return emptyState(Spline, 'No links yet', 'A link lets one knob drive many, with no Csound code.', add);
    const found = all.filter(
      ({ link }) => all.length <= FEW || titleOf(link).toLowerCase().includes(this.search.toLowerCase()),
    );
    const shown = found.filter(({ index }, place) => place < MAX_SHOWN || index === this.open);
    const search = html`<input
      class="input search"
      type="search"
      placeholder="Find a link"
      aria-label="Find a link"
      .value=${this.search}
      @input=${(event: Event) => (this.search = textOf(event))}
    />`;
    return html`<div class="toolbar title">
        ${icon(Spline)}
        <h2>${all.length} ${all.length === 1 ? 'link' : 'links'}</h2>
        ${add}
      </div>
      <div class="scroller">
        <ul>
          ${shown.map((entry) => this.#item(entry))}
        </ul>
        ${found.length === 0 ? html`<p class="hint muted" role="status">No link matches.</p>` : nothing}
        ${found.length > shown.length ? html`<p class="hint muted">Search to see the other ${found.length - shown.length}.</p>` : nothing}
      </div>
      ${all.length > FEW ? search : nothing}
      <datalist id="names">
        ${suggestions(instrument, this.typed).map((name) => html`<option value=${name}></option>`)}
      </datalist>`;
  }
}
