import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { classMap } from 'lit/directives/class-map.js';
import { styleMap } from 'lit/directives/style-map.js';
import type { HostMessage, TableData } from '../../src/bridge/messages.ts';
import type { JsonObject } from '../../src/format/json/json.ts';
import { regionsChannel, tablesOf, type GenTableProps } from '../../src/format/widgets/gen-table.ts';
import { clamp } from '../../src/state/range.ts';
import { fitCanvas, PixelRatioWatcher } from '../base/canvas.ts';
import { fontIn, fontStack, sizeOr, type Look } from '../base/look.ts';
import { ownTag } from '../base/tags.ts';
import { CabbageWidget } from '../base/widget.ts';
import { Analyses, ONSETS } from './analyses.ts';
import { drawOverlay } from './draw-overlay.ts';
import { drawSurface } from './draw-surface.ts';
import { drawGrid, drawLane } from './draw-table.ts';
import { TableEditor, type Handle } from './editor.ts';
import { framesOf, lanesOf, strideOf, type Lane } from './lanes.ts';
import { isOnScrollbar, navigate, scrollDrag } from './navigation.ts';
import * as parts from './parts.ts';
import { placeIn, Pointers, type Drag, type Place } from './pointers.ts';
import * as readout from './readout.ts';
import { fromValues, toValues, type RegionUnits, type RegionValues } from './region.ts';
import { barStyles } from './regions/bar-styles.ts';
import { SeveralRegions } from './regions/several-regions.ts';
import { regionStyles } from './regions/styles.ts';
import { Selection } from './selection.ts';
import { anyFrame, listedFrames, zeroCrossings, type Snap } from './snap.ts';
import { lookOf, styles } from './styles.ts';
import { Viewport, type Span } from './viewport.ts';

const ALL_NOTES_OFF = 123;
const MOST_OVERLAYS = 8;

/**
 * Draws tables or a sound, and sends the regions marked on it or the changes dragged into an editable table.
 *
 * @tag savoy-gen-table
 * @csspart region - A region.
 * @csspart playhead - A playhead.
 * @csspart readout - The place and length of the region, or the selected region's settings.
 * @csspart toolbar - The tools for several regions.
 */
@customElement(ownTag('savoy-gen-table'))
export class GenTable extends CabbageWidget<GenTableProps> {
  static override styles = [CabbageWidget.styles, styles, regionStyles, barStyles];

  readonly view = new Viewport();
  #tables: readonly (TableData | undefined)[] = [];
  #lanes: Lane[] = [];
  #problem: string | undefined;
  /** The region of a widget that has no channels to keep it on. */
  #ownValues: RegionValues = [0, 0];
  #hover: Place | undefined;
  #playheads: readonly number[] = [];
  /** The breakpoint under each of the last two presses, so that a double-click removes only one that was there. */
  #pressed: (Handle | undefined)[] = [];
  /** The pixel ratio of what is on the canvas; undefined when that is out of date. */
  #drawnAt: number | undefined;
  #frame = 0;

  readonly #analyses = new Analyses(() => this.#redraw());
  readonly #selection = new Selection({
    view: this.view,
    held: () => this.#sent(),
    snap: () => this.#snap(),
    sliced: () => this.#onsets() !== undefined,
    send: (region) => this.#sendRegion(region),
    changed: () => this.requestUpdate(),
  });
  readonly #regions = new SeveralRegions(this, {
    view: this.view,
    props: () => this.props,
    cabbage: () => this.host.cabbage,
    table: () => this.#table,
    held: () => String(this.read(regionsChannel(this.props)!)),
    sent: () => this.#sent(),
    hold: (text) => this.write(regionsChannel(this.props)!, text),
    send: (region) => this.#sendRegion(region),
    snap: () => this.#snap(),
    changed: () => this.requestUpdate(),
  });
  readonly #editor = new TableEditor({
    view: this.view,
    lanes: () => this.#lanes.filter(({ editable }) => editable),
    write: (table, offset, samples) =>
      this.host.cabbage.sendCustomCommand('writeTable', null, { table, offset, samples }),
  });
  readonly #pointers = new Pointers({
    view: this.view,
    zoomable: () => this.props.zoomable && this.#table !== undefined,
    placeOf: (event) => this.#placeOf(event),
    begin: (place) => this.#begin(place),
    hover: (place) => {
      this.#hover = place;
      this.requestUpdate();
    },
    viewChanged: () => this.#redraw(),
  });

  constructor() {
    super();
    new PixelRatioWatcher(this);
    this.addEventListener('keydown', (event) => this.enabled && this.#several?.undoKey(event));
  }

  /** The table that regions, analysis and the readout are about. */
  get #table(): TableData | undefined {
    return this.#lanes[0]?.table;
  }

  get #selectable(): boolean {
    return this.props.selectableRegions && this.view.length > 0;
  }

  get #several(): SeveralRegions | undefined {
    return this.props.multipleRegions ? this.#regions : undefined;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    if (this.hasUpdated) this.#arrange();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#pointers.cancel();
    this.#analyses.want([], undefined, undefined);
  }

  override hostMessageCallback(message: HostMessage): void {
    super.hostMessageCallback(message);
    if (message.command === 'tableUpdate') {
      this.#tables = message.tables;
      this.#problem = message.problem;
      this.#arrange();
    } else if (message.command === 'playheadUpdate') {
      this.#playheads = message.frames;
      this.requestUpdate();
    } else if (
      message.command === 'midiFromHost' &&
      message.statusByte === 0xb0 &&
      message.dataByte1 === ALL_NOTES_OFF
    ) {
      // A run ends with this. Voices that go on are shown again in the next frame.
      this.#playheads = [];
      this.#regions.silence();
      this.requestUpdate();
    } else if ('value' in message) {
      this.#selection.follow();
      this.requestUpdate();
    }
  }

  /** Brings the canvas up to date now, rather than at the next frame. */
  draw(): void {
    const { bounds, style, fill, layout, overlays } = this.props;
    const canvas = this.renderRoot.querySelector('canvas');
    const surface =
      canvas && fitCanvas(canvas, bounds.width, bounds.height - (this.#several?.canvasLoss ?? 0), this.host.scale);
    this.#drawnAt = this.host.scale * devicePixelRatio;
    if (!surface) return;
    surface.context.clearRect(0, 0, surface.width, surface.height);
    drawGrid(surface, layout === 'stacked' ? Math.max(1, this.#tables.length) : 1, style.gridColor);
    if (!this.#table || this.view.length === 0) return;
    if (this.props.surface.columns > 0) return drawSurface(surface, this.#table.samples, this.props);
    for (const lane of this.#lanes)
      drawLane(surface, lane, this.view, { filled: fill, strokeWidth: style.strokeWidth });
    this.#several?.tint(surface);
    for (const [index, name] of overlays.entries()) {
      const features = this.#analyses.get(name)?.features;
      const colour = parts.overlayColour(this.props, index);
      if (features) drawOverlay(surface, features, this.view, this.#table.sampleRate, colour);
    }
  }

  protected override propsChanged(patch?: JsonObject): void {
    if (!patch || Object.keys(patch).some((key) => !key.startsWith('scrubber'))) this.#arrange();
  }

  protected override updated(): void {
    if (!this.enabled) this.#pointers.cancel();
    if (this.#table && this.#several?.needsTint) this.#drawnAt = undefined;
    if (this.#frame !== 0 || !this.props.visible || this.#drawnAt === this.host.scale * devicePixelRatio) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      if (this.#drawnAt !== this.host.scale * devicePixelRatio) this.draw();
    });
  }

  protected override look(): Look {
    return lookOf(this.props, this.host);
  }

  #arrange(): void {
    const { range, style, overlays, snap, analysis } = this.props;
    this.#lanes = lanesOf(this.props, this.#tables);
    const [frames, stride] = [this.#table ? framesOf(this.#table) : 0, strideOf(this.#table)];
    const from = clamp(Math.floor(range.start / stride), 0, frames);
    const to = range.end > range.start ? Math.min(frames, Math.ceil(range.end / stride)) : frames;
    this.view.extent = from < to ? { from, to } : { from: 0, to: frames };
    this.view.logarithmic = style.logarithmic;
    const wanted = [...overlays.slice(0, MOST_OVERLAYS), ...(snap === 'onsets' ? [ONSETS] : [])];
    this.#analyses.want(wanted, this.#table, { ...analysis, slicepoints: analysis.percussiononsets });
    this.#redraw();
  }

  #redraw(): void {
    this.#drawnAt = undefined;
    this.requestUpdate();
  }

  #units(): RegionUnits {
    const normalised = this.props.regionUnits === 'normalised';
    return { normalised, extent: this.view.extent, stride: strideOf(this.#table) };
  }

  #values(): RegionValues {
    const [start, length] = this.#ownValues;
    return [Number(this.valueOfChannel(0) ?? start), Number(this.valueOfChannel(1) ?? length)];
  }

  /** The region that the channels hold. One that a longer sound left behind selects nothing. */
  #sent(): Span | undefined {
    const span = fromValues(this.#values(), this.#units());
    return span && this.#table && span.from >= framesOf(this.#table) ? undefined : span;
  }

  /** Both values are sent in one task, so the bridge delivers them in one k-cycle. */
  #sendRegion(region: Span): void {
    this.#ownValues = toValues(region, this.#units());
    this.#ownValues.forEach((value, index) => this.send(value, 'complete', index));
    this.#selection.follow();
    this.requestUpdate();
  }

  #onsets(): Float64Array | undefined {
    return this.props.snap === 'onsets' ? this.#analyses.get(ONSETS)?.features?.times : undefined;
  }

  #snap(): Snap {
    const [table, { extent }] = [this.#table, this.view];
    const onsets = this.#onsets()?.map((time) => Math.round(time * (table?.sampleRate ?? 0)));
    if (onsets) return listedFrames(onsets, extent);
    return table && this.props.snap === 'zeroCrossings' ? zeroCrossings(table, extent) : anyFrame(extent);
  }

  #placeOf(event: MouseEvent): Place {
    return placeIn(this, this.host.scale, event, ...(this.#several?.bars ?? [0, 0]));
  }

  #begin(place: Place): Drag | undefined {
    const scroll = (): Drag => scrollDrag(this.view, place, () => this.#redraw());
    this.requestUpdate();
    const [table] = tablesOf(this.props);
    // Only the orchestra can make the table that there is to draw on.
    if (this.props.editable && !this.#table && table !== undefined)
      this.host.cabbage.sendCustomCommand('showTable', null, { table });
    if (isOnScrollbar(this.view, place)) return scroll();
    if (this.#several) return this.#table && this.#several.drag(place);
    this.#pressed = [this.#pressed[1], this.#editor.handleAt(place)];
    return this.#editor.drag(place) ?? (this.#selectable ? this.#selection.drag(place) : scroll());
  }

  #onDoubleClick(event: MouseEvent): void {
    const place = this.#placeOf(event);
    const [first, second] = this.#pressed;
    if (first && second) this.#editor.remove(second);
    else if (isOnScrollbar(this.view, place) || this.#editor.laneAt(place)) return;
    else if (this.#several) this.#several.doubleClick(place);
    else if (this.#selectable) this.#selection.doubleClick(place);
    else this.view.show(this.view.extent);
    this.#redraw();
  }

  #onKeyDown(event: KeyboardEvent): void {
    const plain = !event.ctrlKey && !event.metaKey;
    const handled =
      this.enabled &&
      ((event.key === 'Escape' && this.#pointers.cancel()) ||
        (plain && this.#editor.key(event)) ||
        (this.#several ? this.#several.key(event) : this.#selectable && this.#selection.key(event)) ||
        (plain &&
          this.props.zoomable &&
          navigate(this.view, event.key, this.#several?.selected ?? this.#selection.region)));
    if (!handled) return;
    event.preventDefault();
    this.#redraw();
  }

  #cursor(): string {
    const place = this.#hover;
    if (!place || !this.#table || isOnScrollbar(this.view, place)) return 'default';
    if (this.#several) return this.#several.cursorAt(place);
    if (this.#editor.laneAt(place)) return this.#editor.handleAt(place) ? 'move' : 'crosshair';
    if (!this.#selectable) return this.view.zoomed ? 'grab' : 'default';
    const part = this.#selection.partAt(place);
    return part === 'body' ? 'grab' : part ? 'ew-resize' : 'text';
  }

  #readings(table: TableData, region: Span | undefined, current: Handle | undefined): readout.Reading[] {
    const focused = this.shadowRoot?.activeElement;
    if (current && focused) return readout.handleReadings(current);
    if (region) return readout.regionReadings(region, table);
    if (!this.#hover || !(this.#selectable || this.view.zoomed)) return [];
    return readout.sampleReadings(clamp(Math.floor(this.view.frameAt(this.#hover.x)), 0, framesOf(table) - 1), table);
  }

  /** The one region of a widget that has no more, or else what the channels hold when that is none of its regions. */
  #regionPart(region: Span | undefined): parts.Part {
    const { view } = this;
    if (!this.#table) return nothing;
    if (this.#several)
      return html`${this.#several.picture(this.#table)} ${parts.clearedPart(region ? undefined : this.#sent(), view)}`;
    const hot = this.#hover && this.#selectable ? this.#selection.partAt(this.#hover) : undefined;
    return html`${parts.clearedPart(this.#selection.cleared, view)} ${parts.regionPart(region, view, hot)}`;
  }

  protected override render(): TemplateResult {
    const { props, view, enabled } = this;
    const { style, label, bounds } = props;
    const table = this.#table;
    const several = this.#several;
    const region = table && (several ? several.selected : this.#selection.region);
    const { handles, current } = this.#editor;
    const hover = this.#hover;
    const isSlider = props.selectableRegions && !several;
    const slider = current
      ? readout.handleSlider(current)
      : isSlider
        ? readout.regionSlider(region, table, this.#problem)
        : undefined;
    const role = slider ? 'slider' : (several?.role ?? 'img');
    const name = label.text || props.id;
    const about = [
      table ? readout.summary(table) : this.#problem,
      table && region && readout.spoken(readout.regionReadings(region, table)),
    ];
    const message = this.#problem ?? (table ? undefined : parts.emptyMessage(props));
    const barred = several?.hasBars ?? false;
    const frame = {
      background: style.background,
      borderRadius: `${barred ? 0 : style.borderRadius}px`,
      color: style.fontColor,
      cursor: this.#cursor(),
    };
    const text = {
      fontFamily: fontStack(fontIn(this.host, style).fontFamily),
      fontSize: `${sizeOr(style.fontSize, clamp(bounds.height / 6, 8, 12))}px`,
      translate: `0 ${label.offsetY}px`,
    };
    return html`${several?.toolbar(enabled)}
      <div
        class=${classMap({ frame: true, draggable: role !== 'img', zoomed: view.zoomed, several: !!several, barred })}
        style=${styleMap(frame)}
        role=${role}
        tabindex=${enabled && (role !== 'img' || (props.zoomable && table)) ? 0 : nothing}
        aria-label=${slider || role === 'listbox' ? name : [name, ...about].filter(Boolean).join('. ')}
        aria-orientation=${role === 'listbox' ? 'horizontal' : nothing}
        aria-activedescendant=${several?.activeOption ?? nothing}
        aria-valuemin=${slider?.[0] ?? nothing}
        aria-valuemax=${slider?.[1] ?? nothing}
        aria-valuenow=${slider?.[2] ?? nothing}
        aria-valuetext=${slider?.[3] ?? nothing}
        aria-disabled=${role !== 'img' && !enabled ? 'true' : nothing}
        aria-busy=${table && table.loaded < table.length ? 'true' : nothing}
        @pointerdown=${this.#pointers}
        @pointermove=${this.#pointers}
        @pointerup=${this.#pointers}
        @pointercancel=${this.#pointers}
        @pointerleave=${this.#pointers}
        @lostpointercapture=${this.#pointers}
        @wheel=${this.#pointers.wheel}
        @dblclick=${this.#onDoubleClick}
        @keydown=${this.#onKeyDown}
        @focus=${() => this.requestUpdate()}
        @blur=${() => this.requestUpdate()}
      >
        <canvas></canvas>
        ${this.#regionPart(region)}
        ${parts.playheadsPart([...this.#playheads, ...(several?.playheads ?? [])], props, view)}
        ${parts.scrubberPart(props, this.#lanes, view)} ${parts.cellPart(current, handles, view)}
        ${parts.handlesPart(handles, current, hover && this.#editor.handleAt(hover))}
        ${label.text ? html`<div class="label" style=${styleMap(text)}>${label.text}</div>` : nothing}
        ${message ? html`<div class="message">${message}</div>` : nothing} ${parts.legendPart(props, this.#analyses)}
        ${table && !barred ? parts.readoutPart(this.#readings(table, region, current)) : nothing}
        ${parts.scrollbarPart(view)}
      </div>
      ${several?.settings(enabled)}`;
  }
}
