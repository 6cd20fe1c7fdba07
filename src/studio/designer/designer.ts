import { LitElement } from 'lit';
import { hasErrors } from '../../format/diagnostic.ts';
import { Draft, editingObstacle, setBounds, type FileEdit, type Syntax } from '../../format/edits/index.ts';
import { Emitter, type Unsubscribe } from '../../format/emitter.ts';
import { widgetSources } from '../../format/links/json-links.ts';
import type { Bounds, Instrument, WidgetNode } from '../../format/model.ts';
import type { Studio } from '../api.ts';
import { recall, remember } from '../shell/preferences.ts';
import { describe, describeBox } from './catalogue.ts';
import { isAmong, relativeTo, Scene, type Item } from './scene.ts';

export interface Preferences {
  grid: boolean;
  gridSize: number;
  guides: boolean;
}

export interface ChangeOptions {
  /** Changes with the same key are one undo step. */
  merge?: unknown;
  /** Edits of the Csound code, or of other files, that belong to the same step. */
  also?: readonly FileEdit[];
}

/** `layout` is only that widgets have moved on screen, which may happen in every frame. */
export type DesignerEvent = 'selection' | 'text' | 'layout' | 'preferences';

const LAYOUT_KEYS = ['bounds', 'visible', 'zIndex', 'size'];

function pathOf(node: WidgetNode): string | undefined {
  return node.source?.path.join();
}

/** What the stage, the outline and the inspector share: the selection, and the one way of changing the text. */
export class Designer {
  readonly events = new Emitter<DesignerEvent>();
  readonly studio: Studio;
  /** A live region, which reads out what was done. */
  readonly status = Object.assign(document.createElement('div'), { className: 'visually-hidden', role: 'status' });
  #preferences = recall<Preferences>('designer', { grid: true, gridSize: 10, guides: true });
  /** The widgets of the last text that was valid. */
  #nodes: readonly WidgetNode[] = [];
  #scene: Scene | undefined;
  #selection: readonly string[] = [];
  #unfollow: Unsubscribe | undefined;

  constructor(studio: Studio) {
    this.studio = studio;
    studio.on('project', () => this.#opened());
    studio.on('instrument', (instrument) => this.#read(instrument));
    this.#opened();
  }

  get instrument(): Instrument {
    return this.studio.instrument.model;
  }

  /** Why nothing can be changed just now, if that is so. */
  get obstacle(): string | undefined {
    return editingObstacle(this.instrument);
  }

  get scene(): Scene {
    const { widgets } = this.studio.instrument.controls;
    return (this.#scene ??= new Scene(this.#nodes, (id) => widgets.node(id)?.props));
  }

  get preferences(): Readonly<Preferences> {
    return this.#preferences;
  }

  /** Ids, in the order of choosing. With none, the form is what is inspected. */
  get selection(): readonly string[] {
    return this.#selection;
  }

  get selected(): Item[] {
    return this.#selection.flatMap((id) => this.scene.item(id) ?? []);
  }

  /** The selected widgets that are not inside another of them: the ones that a move acts on. */
  get outermost(): Item[] {
    const ids = new Set(this.#selection);
    return this.selected.filter(({ parent }) => !isAmong(parent, ids));
  }

  prefer(change: Partial<Preferences>): void {
    this.#preferences = { ...this.#preferences, ...change };
    remember('designer', this.#preferences);
    this.events.emit('preferences');
  }

  /** A `quiet` selection is neither shown in the text nor read out. */
  select(ids: readonly string[], { quiet = false } = {}): void {
    const same = ids.length === this.#selection.length && ids.every((id, index) => id === this.#selection[index]);
    if (!same) {
      this.#selection = [...new Set(ids)];
      this.events.emit('selection');
    }
    if (quiet) return;
    this.reveal();
    this.announce(ids.length === 0 ? 'Form selected' : `${this.summary()} selected`);
  }

  toggle(id: string): void {
    this.select(
      this.#selection.includes(id) ? this.#selection.filter((other) => other !== id) : [...this.#selection, id],
    );
  }

  /** Shows the text of the widget that was selected last. */
  reveal({ focus = false } = {}): void {
    const { source, diagnostics } = this.instrument;
    const place = this.selected.at(-1)?.node.source ?? (focus ? this.scene.form?.source : undefined);
    if (!place || hasErrors(diagnostics)) return;
    // With the focus there, a key would replace whatever is selected.
    this.studio.documents.reveal(
      { path: source?.file, from: place.from, to: focus ? place.from : place.to },
      { focus },
    );
  }

  /** The selection in words. */
  summary(): string {
    const [first, ...others] = this.selected;
    if (!first) return 'The form';
    if (others.length > 0) return `${others.length + 1} widgets`;
    return `${describe(first.node.props)}, ${describeBox(relativeTo(first.parent, first.box))},`;
  }

  announce(message: string): void {
    // A screen reader is silent when the text is the same as before.
    this.status.textContent = message === this.status.textContent ? `${message}\u00a0` : message;
  }

  /** Throws the {@link obstacle}, if there is one. */
  draft(): Draft {
    return new Draft(this.instrument, this.studio.project.files);
  }

  /** Makes one undo step. `make` is given the selected widgets, and may return others to select instead. */
  change(make: (draft: Draft, selected: Syntax[]) => Syntax[] | void, { merge, also = [] }: ChangeOptions = {}): void {
    const draft = this.draft();
    const before = this.#selection.map((id) => draft.widget(id));
    const chosen = make(draft, before);
    // Ids can change with a rename or a move, so the selection is followed by its place in the JSON.
    const paths = (chosen ?? before).map(({ path }) => path.join());
    const sources = widgetSources(this.instrument.widgets);
    this.studio.documents.edit([...draft.edits(), ...also], { merge, origin: this });
    if (sources.size > 0) this.#warnOfLostSources(sources);
    const ids = new Map(this.instrument.widgets.slice(1).map((node) => [pathOf(node), node.props.id]));
    this.#selection = paths.flatMap((path) => ids.get(path) ?? []);
    this.events.emit(chosen ? 'selection' : 'text');
    if (chosen) this.reveal();
  }

  /** Gives the outermost selected widgets new boxes on the form. */
  place(boxesFor: (boxes: Bounds[]) => Bounds[], options?: ChangeOptions): void {
    const items = this.outermost;
    const boxes = boxesFor(items.map(({ box }) => box));
    this.change((draft) => {
      items.forEach(({ id, parent }, index) => setBounds(draft, draft.widget(id), relativeTo(parent, boxes[index]!)));
    }, options);
  }

  /** Says so when the last change has left links without a source that they had. */
  #warnOfLostSources(before: ReadonlySet<string>): void {
    const { widgets, source } = this.instrument;
    const now = widgetSources(widgets);
    const isLost = (name: string): boolean => before.has(name) && !now.has(name);
    const broken = widgets.flatMap(({ links = [] }) => links).filter(({ from }) => from.some(isLost));
    if (broken.length === 0) return;
    const lost = new Set(broken.flatMap(({ from }) => from.filter(isLost).map((name) => `“${name}”`)));
    const { documents } = this.studio;
    const text = documents.text(source?.file);
    const undo = (): void => {
      if (documents.text(source?.file) !== text) throw new Error('The text has changed since. Use the editor’s Undo.');
      documents.undo();
    };
    const subject = broken.length === 1 ? 'A link has lost its source' : `${broken.length} links have lost a source`;
    this.studio.toast(`${subject}: ${[...lost].join(', ')}.`, { action: { label: 'Undo', run: undo } });
  }

  #opened(): void {
    this.#unfollow?.();
    this.#unfollow = this.studio.instrument.controls.events.subscribe((event) => {
      if (event.type !== 'widgets' && !(event.type === 'patch' && LAYOUT_KEYS.some((key) => key in event.patch)))
        return;
      this.#scene = undefined;
      this.events.emit('layout');
    });
    this.#nodes = this.studio.instrument.controls.declared;
    this.#selection = [];
    this.#read(this.instrument);
    this.events.emit('selection');
  }

  #read({ widgets, diagnostics }: Instrument): void {
    const before = this.#nodes;
    if (!hasErrors(diagnostics)) this.#nodes = widgets;
    this.#scene = undefined;
    const { scene } = this;
    // A widget that was renamed, by typing or by undo, is still at its index.
    const renamed = (id: string): string[] => {
      const index = before.length === this.#nodes.length ? before.findIndex(({ props }) => props.id === id) : -1;
      return index > 0 ? [this.#nodes[index]!.props.id] : [];
    };
    this.#selection = [...new Set(this.#selection.flatMap((id) => (scene.item(id) ? id : renamed(id))))];
    this.events.emit('text');
  }
}

/** An element that shows the designer's state, and follows it while it is in the page. */
export abstract class DesignerElement extends LitElement {
  readonly designer: Designer;
  #unsubscribe: Unsubscribe | undefined;

  constructor(designer: Designer) {
    super();
    this.designer = designer;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#unsubscribe = this.designer.events.subscribe((event) => this.heard(event));
    this.heard('selection');
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#unsubscribe?.();
  }

  protected heard(event: DesignerEvent): void {
    if (event !== 'layout') this.requestUpdate();
  }
}
