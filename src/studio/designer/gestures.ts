/** Drags on the stage. Each shows its result by moving the live widgets, and edits the text once, when it ends. */

import { union } from '../../format/bounds.ts';
import { duplicateWidgets, moveInto, setBounds } from '../../format/edits/index.ts';
import type { Bounds } from '../../format/model.ts';
import type { Designer } from './designer.ts';
import type { Gesture, Pointer } from './drag.ts';
import { AXES, between, holds, moved, resized, stretched, type Handle, type Position } from './geometry.ts';
import { add, fitFormSize, resizeForm } from './operations.ts';
import type { Overlay } from './overlay.ts';
import { headerAt, moveToPage, type Header } from './pages.ts';
import { parentAfterDrag, roomIn, type Room } from './placement.ts';
import { isAmong, isPageItem, relativeTo, takesDrops, titleOfPage, type Item, type Scene } from './scene.ts';
import { handleGuides, snapHandle, snapMove, type Snapping } from './snapping.ts';
import type { Stock } from './stock.ts';

/** How near a guide must be to catch, in screen pixels. */
const REACH = 5;

/** A drag's view of the stage as it was at the press. */
class Drag {
  readonly scene: Scene;
  readonly #designer: Designer;
  readonly #start: Position;
  readonly #others: Bounds[];

  constructor(designer: Designer, start: Position, moving: readonly Item[]) {
    const { obstacle, scene } = designer;
    if (obstacle !== undefined) throw new Error(obstacle);
    const ids = new Set(moving.map(({ id }) => id));
    this.scene = scene;
    this.#designer = designer;
    this.#start = start;
    this.#others = [
      scene.formBox,
      ...scene.items.filter((item) => item.shown && !isAmong(item, ids)).map(({ box }) => box),
    ];
  }

  travel(pointer: Pointer): Position {
    const { x, y } = this.#designer.studio.stage.toForm(pointer);
    return { x: x - this.#start.x, y: y - this.#start.y };
  }

  snapping({ modKey }: Pointer): Snapping {
    const { grid, gridSize, guides } = this.#designer.preferences;
    const reach = REACH / this.#designer.studio.stage.scale;
    return { others: guides && !modKey ? this.#others : [], grid: grid && !modKey ? Math.max(1, gridSize) : 1, reach };
  }
}

/** Moves the selection. Shift keeps to one axis, Alt leaves a copy, and a drop on a tab moves it to that page. */
export function moving(designer: Designer, overlay: Overlay, start: Position): Gesture {
  const items = designer.outermost;
  const drag = new Drag(designer, start, items);
  const frame = union(items.map(({ box }) => box));
  const ids = new Set(items.map(({ id }) => id));
  const home = items[0]?.parent;
  let header: Header | undefined;
  let [by, target, copying] = [{ x: 0, y: 0 }, home, false];
  return {
    move(pointer) {
      const travel = drag.travel(pointer);
      const free = pointer.shiftKey ? ([Math.abs(travel.x) > Math.abs(travel.y) ? 'x' : 'y'] as const) : AXES;
      const snapped = snapMove(frame, travel, drag.snapping(pointer), free);
      [by, copying] = [snapped.by, pointer.altKey];
      target = parentAfterDrag(drag.scene, items, frame, moved(frame, by));
      header = headerAt(designer, { x: start.x + travel.x, y: start.y + travel.y }, (item) => isAmong(item, ids));
      if (
        copying ||
        header?.page.id === home?.id ||
        items.some(({ node }) => node.memberOf !== header?.page.node.memberOf)
      )
        header = undefined;
      designer.preview(
        items,
        items.map(({ box }) => moved(box, by)),
      );
      const { left, top } = relativeTo(target, moved(frame, by));
      overlay.marks = {
        guides: snapped.guides,
        target: header?.box ?? (target === home ? undefined : (target?.box ?? drag.scene.formBox)),
        originals: copying ? items.map(({ box }) => box) : [],
        readout: header ? `To ${titleOfPage(header.page)}` : `${Math.round(left)}, ${Math.round(top)}`,
      };
    },
    clear() {
      designer.preview(items);
      overlay.marks = undefined;
    },
    commit() {
      if (header) return moveToPage(designer, items, designer.scene.item(header.page.id)!);
      if (by.x === 0 && by.y === 0) return;
      designer.change((draft) => {
        let widgets = items.map(({ id }) => draft.widget(id));
        if (copying) widgets = duplicateWidgets(draft, widgets, { left: by.x, top: by.y });
        else
          items.forEach(({ parent, box }, index) =>
            setBounds(draft, widgets[index]!, relativeTo(parent, moved(box, by))),
          );
        if (target !== home) moveInto(draft, widgets, target && draft.widget(target.id));
        return widgets;
      });
      designer.announce(`${designer.summary()} ${copying ? 'added' : 'moved'}`);
    },
  };
}

/** Resizes the selection by a handle. Shift keeps its proportions and Alt its centre. */
export function resizing(designer: Designer, overlay: Overlay, start: Position, handle: Handle): Gesture {
  const items = designer.outermost;
  const drag = new Drag(designer, start, items);
  let boxes = items.map(({ box }) => box);
  const frame = union(boxes);
  return {
    move(pointer) {
      const snapping = drag.snapping(pointer);
      const by = snapHandle(frame, handle, drag.travel(pointer), snapping);
      const to = resized(frame, handle, by, { proportional: pointer.shiftKey, centred: pointer.altKey });
      boxes = items.length === 1 ? [to] : items.map(({ box }) => stretched(box, frame, to));
      designer.preview(items, boxes);
      overlay.marks = { guides: handleGuides(to, handle, snapping.others) };
    },
    clear() {
      designer.preview(items);
      overlay.marks = undefined;
    },
    commit() {
      designer.place(() => boxes);
      designer.announce(`${designer.summary()} resized`);
    },
  };
}

export function resizingForm(designer: Designer, overlay: Overlay, start: Position, handle: Handle): Gesture {
  const drag = new Drag(designer, start, []);
  const { form, formBox } = drag.scene;
  const show = ({ width, height }: Bounds): void =>
    designer.studio.instrument.controls.patch(form!.props.id, { size: { width, height } }, 'preview');
  // The stage may scroll or centre the form as its size changes, so travel counts from where it was at the press.
  const { stage } = designer.studio;
  const [corner, scale] = [stage.toForm({ clientX: 0, clientY: 0 }), stage.scale];
  let box = formBox;
  return {
    move(pointer) {
      const travel = {
        x: pointer.clientX / scale + corner.x - start.x,
        y: pointer.clientY / scale + corner.y - start.y,
      };
      const by = snapHandle(formBox, handle, travel, { ...drag.snapping(pointer), others: [] });
      const { width, height } = resized(formBox, handle, by, { proportional: pointer.shiftKey });
      show((box = { ...formBox, width: fitFormSize(width), height: fitFormSize(height) }));
      overlay.marks = { form: true };
    },
    clear() {
      show(formBox);
      overlay.marks = undefined;
    },
    commit: () => resizeForm(designer, box),
  };
}

/** Selects what a rectangle touches, as well as `kept`. */
export function marquee(designer: Designer, overlay: Overlay, start: Position, kept: readonly string[]): Gesture {
  return {
    move(pointer) {
      const box = between(start, designer.studio.stage.toForm(pointer));
      designer.select([...new Set([...kept, ...designer.scene.within(box, start).map(({ id }) => id)])], {
        quiet: true,
      });
      overlay.marks = { marquee: box };
    },
    clear: () => (overlay.marks = undefined),
    commit: () => designer.select(designer.selection),
  };
}

/** Carries a new widget from the palette. `over` is told whether the pointer is where it can be dropped. */
export function placing(
  designer: Designer,
  overlay: Overlay,
  stock: Stock,
  over: (pointer: Pointer | undefined, onStage: boolean) => void,
): Gesture {
  const { stage } = designer.studio;
  const drag = new Drag(designer, { x: 0, y: 0 }, []);
  const size = stock.size();
  const centred = { left: -size.width / 2, top: -size.height / 2, ...size };
  let drop: Room | undefined;
  const takes = (item: Item): boolean =>
    takesDrops(item) && (stock.rank === 'control' || isPageItem(item) || !item.node.instance);
  return {
    move(pointer) {
      const { left, top, width, height } = stage.viewport.getBoundingClientRect();
      const onStage = holds({ left, top, width, height }, { x: pointer.clientX, y: pointer.clientY });
      const at = drag.travel(pointer);
      const { formBox, form } = drag.scene;
      // A widget let go near an edge lands inside it, and one beside the form lands on it.
      const fits = ({ box }: Item): boolean => box.width >= size.width && box.height >= size.height;
      const parent = drag.scene.at(at).find((item) => takes(item) && (fits(item) || isPageItem(item)));
      const area = parent?.box ?? formBox;
      const inside = (value: number, own: number, start: number, room: number): number =>
        Math.max(start + own / 2, Math.min(value, start + room - own / 2));
      const centre = {
        x: inside(at.x, size.width, area.left, area.width),
        y: inside(at.y, size.height, area.top, area.height),
      };
      const { by, guides } = snapMove(centred, centre, drag.snapping(pointer));
      const box = moved(centred, by);
      const header = onStage ? headerAt(designer, at) : undefined;
      drop = header
        ? roomIn(designer.scene, header.page, size)
        : onStage
          ? { parent, bounds: relativeTo(parent, box), reflow: new Map() }
          : undefined;
      overlay.marks =
        drop &&
        (header ? { target: header.box } : { guides, target: parent?.box, newcomer: { box, icon: stock.icon } });
      over(pointer, onStage && !header && form !== undefined);
    },
    clear() {
      overlay.marks = undefined;
      over(undefined, false);
    },
    commit() {
      if (!drop) return;
      add(designer, stock, drag.scene.form && drop);
      stage.viewport.focus();
    },
  };
}
