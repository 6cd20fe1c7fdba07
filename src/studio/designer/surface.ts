import { grown } from '../../format/bounds.ts';
import type { Unsubscribe } from '../../format/emitter.ts';
import { attempt } from '../ui/index.ts';
import { gapsOf } from './arrangement.ts';
import { arrangeable, spacing } from './arranging.ts';
import { DesignBar } from './bar.ts';
import { command, openMenu } from './commands.ts';
import type { Designer } from './designer.ts';
import { drag, type Gesture } from './drag.ts';
import { holds, type Handle, type Position } from './geometry.ts';
import { marquee, moving, resizing, resizingForm } from './gestures.ts';
import { listenForKeys } from './keyboard.ts';
import { Overlay } from './overlay.ts';
import { addPage, headerAt, reordering } from './pages.ts';
import { isPageItem, type Item } from './scene.ts';

const HELP = 'Tab selects widgets, arrows move them, Shift+A adds one and Shift+F10 opens the menu.';

function handleNamed(name: string): Handle {
  const side = (start: string, end: string): -1 | 0 | 1 => (name.includes(start) ? -1 : name.includes(end) ? 1 : 0);
  return { x: side('w', 'e'), y: side('n', 's') };
}

/** Takes over the stage's pointer and keys while the studio is designing. */
export class Surface {
  readonly overlay: Overlay;
  readonly #designer: Designer;
  #leave: Unsubscribe | undefined;
  #pressed = false;
  /** The last press was on a button of the overlay, where a double click is two clicks. */
  #onButton = false;

  constructor(designer: Designer) {
    const { studio } = designer;
    this.#designer = designer;
    this.overlay = Object.assign(new Overlay(designer), { ariaHidden: 'true' });
    studio.on('stage', () => this.overlay.requestUpdate());
    studio.on('design', () => this.#follow());
    designer.events.subscribe((event) => {
      if (event === 'selection' && !this.#pressed && studio.designing) void this.overlay.showSelection();
    });
    this.#follow();
  }

  #follow(): void {
    this.#leave?.();
    this.#leave = this.#designer.studio.designing ? this.#enter() : undefined;
  }

  #enter(): Unsubscribe {
    const designer = this.#designer;
    const { stage, player } = designer.studio;
    const { viewport } = stage;
    const { role, ariaLabel } = viewport;
    const listening = new AbortController();
    const options = { signal: listening.signal };
    // Screen readers pass the arrow keys on only to an application.
    Object.assign(viewport, { role: 'application', ariaLabel: 'Designer', ariaDescription: HELP });
    player.inert = true;
    viewport.after(designer.status);
    const removeOverlay = stage.addOverlay(this.overlay);
    const bar = new DesignBar(designer);
    stage.foot.prepend(bar);
    viewport.addEventListener('pointerdown', (event) => this.#pointerDown(event), options);
    viewport.addEventListener('pointermove', (event) => this.#hover(event), options);
    viewport.addEventListener('pointerleave', () => (this.overlay.hovered = undefined), options);
    viewport.addEventListener('contextmenu', (event) => this.#contextMenu(event), options);
    viewport.addEventListener('dblclick', (event) => this.#doubleClick(event), options);
    for (const type of ['pointerup', 'pointercancel']) addEventListener(type, () => (this.#pressed = false), options);
    listenForKeys(designer, listening.signal);
    return () => {
      listening.abort();
      removeOverlay();
      bar.remove();
      designer.status.remove();
      player.inert = false;
      Object.assign(viewport, { role, ariaLabel, ariaDescription: null });
    };
  }

  /** The widget that a press takes hold of. One that is selected wins even when it is hidden or covered. */
  #grabbed(point: Position): { front: Item | undefined; selected: Item | undefined } {
    const { scene, selected } = this.#designer;
    const [front] = scene.at(point);
    const under = selected.filter((item) => !isPageItem(item) && holds(grown(item.box, 1), point));
    // A selected backdrop must not take presses from the controls that stand on it.
    const area = ({ box }: Item): number => box.width * box.height;
    const yields = (item: Item): boolean => item.shown && front !== undefined && area(front) < area(item);
    return { front, selected: under.find((item) => item === front) ?? under.find((item) => !yields(item)) };
  }

  #doubleClick(event: MouseEvent): void {
    const designer = this.#designer;
    const header = headerAt(designer, designer.studio.stage.toForm(event));
    if (header) designer.select([header.page.id]);
    if (header || !this.#onButton) void attempt(command(designer, header ? 'name' : 'inspect').run);
  }

  #hover(event: PointerEvent): void {
    if (event.buttons !== 0) return;
    const { scene, selection, studio } = this.#designer;
    const [front] = scene.at(studio.stage.toForm(event));
    const id = front && !isPageItem(front) ? front.id : undefined;
    this.overlay.hovered = id !== undefined && selection.includes(id) ? undefined : id;
  }

  #pointerDown(event: PointerEvent): void {
    const [designer, { overlay }] = [this.#designer, this];
    const { stage } = designer.studio;
    // The viewport itself is pressed only on its scroll bars.
    if (event.button !== 0 || !event.isPrimary || event.target === stage.viewport) return;
    // A field that is being typed in commits now, while its widget is still the selected one.
    stage.viewport.focus({ preventScroll: true });
    this.#pressed = true;
    overlay.hovered = undefined;
    const start = stage.toForm(event);
    const scroller = stage.viewport;
    const pressed = event.composedPath()[0] as HTMLElement;
    const { handle, form, gap, tabs } = pressed.dataset;
    this.#onButton = tabs !== undefined;
    if (tabs !== undefined) {
      designer.select([tabs], { quiet: true });
      return void attempt(() => addPage(designer));
    }
    if (gap !== undefined) {
      const { boxes, now } = arrangeable(designer)!;
      const begin = (): Gesture => spacing(designer, overlay, start, gapsOf(boxes, now)[Number(gap)]!);
      return drag(event, { begin, scroller, cursor: getComputedStyle(pressed).cursor });
    }
    if (handle !== undefined) {
      const begin = form === undefined ? resizing : resizingForm;
      const { cursor } = getComputedStyle(pressed);
      return drag(event, { begin: () => begin(designer, overlay, start, handleNamed(handle)), scroller, cursor });
    }

    const header = headerAt(designer, start);
    if (header) {
      designer.select([header.page.id]);
      return drag(event, {
        begin: () => reordering(designer, overlay, designer.scene.item(header.page.id)!),
        scroller,
      });
    }
    const { front, selected } = this.#grabbed(start);
    const click = (): void => {
      if (!event.shiftKey) designer.select(front ? [front.id] : []);
      else if (front && !isPageItem(front)) designer.toggle(front.id);
    };
    const grabbed = selected ?? front;
    if (!grabbed || isPageItem(grabbed) || (!selected && (event.ctrlKey || event.metaKey))) {
      const kept = event.shiftKey ? designer.selection : [];
      return drag(event, { begin: () => marquee(designer, overlay, start, kept), click, scroller });
    }
    if (!selected) designer.select([...(event.shiftKey ? designer.selection : []), grabbed.id]);
    drag(event, { begin: () => moving(designer, overlay, start), click: selected && click, scroller });
  }

  #contextMenu(event: MouseEvent): void {
    event.preventDefault();
    const designer = this.#designer;
    const point = designer.studio.stage.toForm(event);
    const { front, selected } = this.#grabbed(point);
    const header = headerAt(designer, point);
    if (header) designer.select([header.page.id]);
    else if (!selected) designer.select(front ? [front.id] : []);
    openMenu(designer, event, point);
  }
}
