import { html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { classMap } from 'lit/directives/class-map.js';
import { keyed } from 'lit/directives/keyed.js';
import { repeat } from 'lit/directives/repeat.js';
import { styleMap } from 'lit/directives/style-map.js';
import { AppWindow, ChevronRight, Code, Ellipsis, Layers, Plus, RotateCcw, X } from 'lucide';
import { messageOf } from '../../format/diagnostic.ts';
import type { Project } from '../../format/files/files.ts';
import { schemaOf } from '../../format/widgets/index.ts';
import { entryOf, titleOf } from '../designer/catalogue.ts';
import { command, openMenu } from '../designer/commands.ts';
import { DesignerElement, type DesignerEvent } from '../designer/designer.ts';
import { offerFor } from '../designer/offers.ts';
import type { CommandName } from '../designer/shortcuts.ts';
import { attempt, controls, emptyState, formatKeys, icon, iconButton } from '../ui/index.ts';
import { channelSections } from './channel-sections.ts';
import { CONTROLS } from './controls.ts';
import { fileWarning } from './file-control.ts';
import { inspectorStyles } from './inspector-styles.ts';
import { scrub } from './number-control.ts';
import { searched, sharedValue, type Editing, type Property, type Section } from './property.ts';
import { gridSection, sectionsOf, Subject } from './sections.ts';

const TOOLS: readonly (readonly CommandName[])[] = [
  [
    'alignLeft',
    'alignCentre',
    'alignRight',
    'alignTop',
    'alignMiddle',
    'alignBottom',
    'distributeAcross',
    'distributeDown',
  ],
  ['front', 'back', 'group', 'ungroup', 'duplicate', 'delete'],
];

/** These stand two to a line. */
const PAIRED = /^(bounds|size)\./;

/** The properties of the selected widgets, or of the form. Its rows come from the widgets' schemas. */
@customElement('savoy-inspector')
export class Inspector extends DesignerElement implements Editing {
  static override styles = [controls, inspectorStyles];

  @state() private search = '';
  @state() private problem: { key: string; message: string } | undefined;
  /** The sections that the user has opened or closed, whatever is selected. */
  readonly #opened = new Map<string, boolean>();
  /** Counts selections, so that what was half typed for one widget is never shown for the next. */
  #showing = 0;
  #types = '';

  get project(): Project {
    return this.designer.studio.project;
  }

  commit(...[property, value, merge]: Parameters<Editing['commit']>): void {
    const apply = (given: Awaited<ReturnType<typeof value>>): unknown =>
      given === undefined ? property.reset?.() : property.set(given, merge);
    const run = async (): Promise<void> => {
      const given = value();
      await (given instanceof Promise ? given.then(apply) : apply(given));
    };
    this.problem = undefined;
    run()
      .catch((error: unknown) => (this.problem = { key: property.key, message: messageOf(error) }))
      .finally(() => this.requestUpdate());
  }

  /** Goes to the widget's words if it has any, and otherwise to the first field. */
  override focus(): void {
    const find = (selector: string): HTMLInputElement | null =>
      this.renderRoot.querySelector(`details[open] > * ${selector}`);
    const input = find('[id^="label.text"]') ?? find('input:enabled');
    input?.focus();
    input?.select();
  }

  protected override heard(event: DesignerEvent): void {
    super.heard(event);
    if (event !== 'selection') return;
    this.#showing++;
    this.problem = undefined;
    // Between widgets of a type the same rows stay in view, to be compared.
    const types = [...new Set(this.designer.selected.map(({ node }) => node.props.type))].join();
    if (types !== this.#types) this.shadowRoot?.querySelector('.scroller')?.scrollTo(0, 0);
    this.#types = types;
  }

  /** Escape drops what is half typed and goes back to the stage. */
  async #keydown(event: KeyboardEvent): Promise<void> {
    if (event.key !== 'Escape') return;
    event.preventDefault();
    this.requestUpdate();
    await this.updateComplete;
    this.designer.studio.stage.viewport.focus();
  }

  #row(property: Property): TemplateResult {
    const { key, label, name, field, locked, reset } = property;
    const numeric = field.kind === 'number' || field.kind === 'size';
    const own = this.problem && (this.problem.key === key || this.problem.key.replace(/(\.\d+)?(:\w+)?$/, '') === key);
    const warning = fileWarning(property, this.project);
    const hint = [
      locked ?? field.doc.replaceAll('`', ''),
      field.extension ? "Savoy's own: desktop Cabbage ignores it." : '',
    ];
    const resetting = (): void => {
      this.shadowRoot!.getElementById(key)?.focus();
      this.commit(property, () => undefined);
    };
    const kinds = { property: true, half: PAIRED.test(key), wide: field.kind === 'list' || field.kind === 'longText' };
    // A colour's row is known by its swatch, so the word is left out to make room.
    const shown = field.kind === 'colour' ? label.replace(/ colour$/, '') : label;
    return html`<div
        class=${classMap({ ...kinds, changed: reset !== undefined })}
        title="${key}: ${hint.join(' ').trim()}"
      >
        <label
          for=${field.kind === 'list' ? nothing : key}
          class=${numeric && !locked ? 'scrub' : ''}
          @pointerdown=${(event: PointerEvent) => numeric && scrub(event, property, this)}
          >${shown}</label
        >
        <fieldset role="none" ?disabled=${locked !== undefined}>${CONTROLS[field.kind](property, this)}</fieldset>
        ${reset && !kinds.half ? iconButton(RotateCcw, `Reset ${name.toLowerCase()}`, resetting) : nothing}
      </div>
      ${own ? html`<p class="remark error-text" role="alert">${this.problem?.message}</p>` : nothing}
      ${warning && html`<p class="remark warning">${warning}</p>`}`;
  }

  /** What a closed section shows of itself: its colours, and a dot when something in it is set. */
  #glimpse({ properties, sections }: Section): TemplateResult {
    const all = [...properties, ...sections.flatMap((inner) => inner.properties)];
    const colours = properties.flatMap((one) =>
      one.field.kind === 'colour' ? ((sharedValue(one) as string) ?? []) : [],
    );
    return html`<span class="glimpse">
      ${colours.slice(0, 3).map((colour) => html`<span class="swatch" style=${styleMap({ '--colour': colour })}></span>`)}
      <span class=${all.some(({ reset }) => reset) ? 'dot' : 'dot none'}></span>
    </span>`;
  }

  #section(section: Section): TemplateResult {
    const { key, title, doc, properties, sections, warning, action } = section;
    const actionButton =
      action &&
      html`<button class="button quiet add" @click=${() => attempt(() => action.run())}>
        ${icon(action.kind === 'add' ? Plus : X, 14)}${action.label}
      </button>`;
    if (properties.length + sections.length === 0) return html`<div class="lone">${actionButton}</div>`;
    const open = this.search !== '' || (this.#opened.get(key) ?? section.open ?? false);
    const toggle = (event: Event): void => {
      event.preventDefault();
      this.#opened.set(key, !open);
      this.requestUpdate();
    };
    const body = (): TemplateResult =>
      html`<div class="rows">
          ${repeat(
            properties,
            (one) => one.key,
            (one) => this.#row(one),
          )}
          ${warning && html`<p class="remark warning">${warning}</p>`} ${actionButton}
        </div>
        ${this.#sections(sections)}`;
    return html`<details ?open=${open}>
      <summary title=${doc?.replaceAll('`', '') ?? nothing} @click=${toggle}>
        ${icon(ChevronRight, 14)}${title}${open ? nothing : this.#glimpse(section)}
      </summary>
      ${open ? body() : nothing}
    </details>`;
  }

  #sections(sections: readonly Section[]): unknown {
    return repeat(
      sections,
      ({ key }) => key,
      (section) => this.#section(section),
    );
  }

  #tool(name: CommandName): TemplateResult {
    const { label, keys, icon: picture, disabled, run } = command(this.designer, name);
    return html`<button
      class="icon-button"
      aria-label=${label}
      title="${label} (${formatKeys(keys)})"
      ?disabled=${disabled}
      @click=${() => attempt(run)}
    >
      ${icon(picture!)}
    </button>`;
  }

  #header({ widgets }: Subject): TemplateResult {
    const { designer } = this;
    const types = new Set(widgets.map(({ type }) => type));
    const { type } = widgets[0]!;
    const read = command(designer, 'read');
    const readButton = html`<button
      class="button"
      title="${read.label} (${formatKeys(read.keys)})"
      @click=${() => attempt(read.run)}
    >
      ${icon(Code, 14)}Insert Csound
    </button>`;
    const tools = TOOLS.map((names) => html`<div class="tools">${names.map((name) => this.#tool(name))}</div>`);
    return html`<div class="toolbar title">
        ${icon(types.size === 1 ? entryOf(type).icon : Layers)}
        <h2 class="truncate" title=${types.size === 1 ? schemaOf(type).summary.replaceAll('`', '') : nothing}>
          ${widgets.length === 1 ? titleOf(type) : `${widgets.length} widgets`}
        </h2>
        ${read.disabled ? nothing : readButton}
        ${iconButton(Ellipsis, 'More actions', (event) => openMenu(designer, event.currentTarget as HTMLElement))}
      </div>
      ${type === 'form' ? nothing : html`<div role="group" aria-label="Arrange">${tools}</div>`}`;
  }

  protected override render(): TemplateResult {
    const { designer, search } = this;
    const { obstacle } = designer;
    if (!designer.scene.form) {
      const hint = offerFor(designer) ? 'Add a widget from the palette, and a form is made for it.' : obstacle;
      return emptyState(AppWindow, 'Nothing to inspect yet', hint);
    }
    const subject = new Subject(designer);
    const own = sectionsOf(subject, channelSections(subject));
    const all = designer.selection.length > 0 ? own : [...own, gridSection(designer)];
    const sections = search === '' ? all : searched(all, search);
    return html`${obstacle && html`<p class="obstacle" role="status">${obstacle}</p>`}
      <fieldset class="all" role="none" ?disabled=${obstacle !== undefined} @keydown=${this.#keydown}>
        ${this.#header(subject)}
        <div class="scroller" tabindex=${obstacle === undefined ? nothing : 0}>
          ${keyed(this.#showing, this.#sections(sections))}
          ${sections.length === 0 ? html`<p class="hint muted" role="status">No property matches.</p>` : nothing}
        </div>
        <input
          class="input search"
          type="search"
          placeholder="Find a property"
          aria-label="Find a property"
          @input=${(event: Event) => (this.search = (event.target as HTMLInputElement).value)}
        />
      </fieldset>`;
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'savoy-inspector': Inspector;
  }
}
