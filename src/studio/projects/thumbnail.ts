import type { WidgetHost } from '../../../widgets/index.ts';
import { createCabbage } from '../../bridge/api.ts';
import type { Project } from '../../format/files.ts';
import { readInstrument } from '../../format/instrument.ts';
import { isBuiltIn } from '../../format/widgets/index.ts';
import { ParameterStore } from '../../params/store.ts';
import { Stage } from '../../player/stage.ts';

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

function draw(box: HTMLElement, project: Project): void {
  const nodes = readInstrument(project).widgets.filter(({ props }) => isBuiltIn(props.type));
  const size = nodes[0]?.props.size as { width: number; height: number } | undefined;
  if (!size || !box.isConnected) return;
  const scale = Math.min((box.clientWidth - 2 * MARGIN) / size.width, (box.clientHeight - 2 * MARGIN) / size.height);
  const form = document.createElement('div');
  form.style.cssText = `position: absolute; left: 50%; top: 50%; width: ${size.width}px; height: ${size.height}px;
    transform: translate(-50%, -50%) scale(${scale}); overflow: clip; border-radius: ${4 / scale}px;
    box-shadow: 0 0 0 ${1 / scale}px var(--border); font: 14px/1.2 Verdana, sans-serif; text-align: start`;
  const nothing = (): undefined => undefined;
  const cabbage = createCabbage(nothing, () => nothing);
  const host: WidgetHost = { cabbage, scale, fileUrl: nothing, fileText: nothing, dropFiles: nothing, output: nothing };
  new Stage(form, new ParameterStore(nodes.slice(0, MAX_WIDGETS), project), host).rebuild();
  // Closed, so that these copies are not mistaken for the widgets on the stage.
  box.attachShadow({ mode: 'closed' }).append(form);
}
