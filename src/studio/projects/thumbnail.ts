import { CodeXml, createElement, FileMusic } from 'lucide';
import type { HostModel, WidgetHost } from '../../../widgets/index.ts';
import { createCabbage } from '../../bridge/api.ts';
import type { TableData } from '../../bridge/messages.ts';
import type { Project } from '../../format/files/files.ts';
import { readInstrument } from '../../format/instrument.ts';
import { MODEL_VALUES } from '../../format/interface/runtime-model.ts';
import type { Bounds } from '../../format/model.ts';
import { isBuiltIn } from '../../format/widgets/index.ts';
import { Media } from '../../player/media.ts';
import { Stage } from '../../player/stage.ts';
import { InstrumentState } from '../../state/instrument-state.ts';
import { labelText } from '../../state/label-text.ts';

const MARGIN = 12;
/** Past this many, a picture the size of a stamp gains nothing from the rest. */
const MAX_WIDGETS = 250;

/** A still picture of an instrument, drawn by its real widgets once it scrolls into view. It runs no script. */
export function thumbnail(load: () => Promise<Project>): HTMLElement {
  const box = Object.assign(document.createElement('div'), { className: 'thumbnail', inert: true });
  const sight = new IntersectionObserver((entries) => {
    if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
    sight.disconnect();
    // Without its picture the card still works, and opening it says what is wrong.
    load()
      .then((project) => draw(box, project))
      .catch(() => undefined);
  });
  sight.observe(box);
  return box;
}

/** Stands in for a table, whose samples only a Run would give: a few strokes for a sound, else one cycle. */
function sketch(isSound: boolean): TableData {
  const length = 4096;
  const stroke = (i: number): number => Math.sin(i * 2) * Math.exp(-(i % 512) / 160) * (i & 512 ? 0.5 : 0.9);
  const cycle = (i: number): number =>
    [1, 2, 3].reduce((sum, n) => sum + Math.sin((2 * Math.PI * n * i) / length) / n / 1.7, 0);
  const samples = Float32Array.from({ length }, (_, i) => (isSound ? stroke(i) : cycle(i)));
  return { samples, loaded: length, channels: 1, sampleRate: 48_000 };
}

/** Stands in for what the project's own script would draw. */
function scriptMark({ left, top, width, height }: Bounds, scale: number): HTMLElement {
  const mark = document.createElement('div');
  mark.style.cssText = `position: absolute; left: ${left}px; top: ${top}px; width: ${width}px; height: ${height}px;
    display: grid; place-items: center; color: #8a94a6; background: #8a94a61a`;
  mark.append(createElement(CodeXml, { width: 24 / scale, height: 24 / scale }));
  return mark;
}

function draw(box: HTMLElement, project: Project): void {
  const { widgets, customInterface } = readInstrument(project);
  const all = widgets.slice(0, customInterface === undefined ? MAX_WIDGETS : 1);
  const nodes = all.filter(({ props }) => isBuiltIn(props.type));
  const size = nodes[0]?.props.size as { width: number; height: number } | undefined;
  if (!box.isConnected) return;
  if (!size) return box.append(createElement(FileMusic));
  const scale = Math.min((box.clientWidth - 2 * MARGIN) / size.width, (box.clientHeight - 2 * MARGIN) / size.height);
  const form = document.createElement('div');
  form.style.cssText = `position: absolute; left: 50%; top: 50%; width: ${size.width}px; height: ${size.height}px;
    transform: translate(-50%, -50%) scale(${scale}); overflow: clip; border-radius: ${4 / scale}px;
    box-shadow: 0 0 0 ${1 / scale}px var(--border); font: 14px/1.2 Verdana, sans-serif; text-align: start`;
  const nothing = (): undefined => undefined;
  const cabbage = createCabbage(nothing, () => nothing);
  const [store, media] = [new InstrumentState(nodes, project), new Media(project)];
  // Only a vector picture's address needs no freeing.
  const fileUrl = (name: string): string | undefined =>
    media.path(name)?.endsWith('.svg') ? media.url(name) : undefined;
  const model: HostModel = {
    act: nothing,
    can: () => true,
    fill: (text, parameter, format) => labelText(store, MODEL_VALUES, { text, parameter, format }),
    watch: () => nothing,
  };
  const host: WidgetHost = { cabbage, model, scale, fileUrl, fileText: nothing, dropFiles: nothing, output: nothing };
  const stage = new Stage(form, store, host);
  stage.rebuild();
  for (const { props } of all) {
    if (!isBuiltIn(props.type)) form.append(scriptMark(props.bounds, scale));
    if (props.type === 'genTable')
      stage.deliver({ command: 'tableUpdate', id: props.id, tables: [sketch(!!props.file)] });
  }
  if (customInterface !== undefined) form.append(scriptMark({ left: 0, top: 0, ...size }, scale));
  // Closed, so that these copies are not mistaken for the widgets on the stage.
  box.attachShadow({ mode: 'closed' }).append(form);
}
