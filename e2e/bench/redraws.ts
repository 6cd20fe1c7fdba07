/** Counts the frames in which widgets really look different. */

import type { Page } from '@playwright/test';

export interface Rates {
  frames: number;
  /** Of each widget, on average. */
  redraws: number;
  /** Of the widget that had the fewest. */
  fewest: number;
}

/**
 * Looks at the widgets once in each frame, and gives rates a second. A widget was redrawn if its pixels on the
 * form's canvas, or on one of its own, differ from the last frame's, or if a text or a shape in its shadow DOM does.
 */
export const countRedraws = (page: Page, ids: string[], seconds: number): Promise<Rates> =>
  page.evaluate(
    async ({ ids, seconds }) => {
      const widgets = ids.map((id) => {
        const element = window.studio.player.widgetElement(id);
        const widget = { element, box: element.getBoundingClientRect(), look: undefined, edits: 0, redraws: 0 };
        const watched = { subtree: true, characterData: true, attributeFilter: ['d', 'cx', 'cy', 'style', 'class'] };
        widget.observer = new MutationObserver(() => widget.edits++);
        widget.observer.observe(element.shadowRoot, watched);
        const own = [element, ...element.shadowRoot.querySelectorAll('*')].map((each) => each.shadowRoot);
        widget.canvas = own.map((root) => root?.querySelector('canvas')).find(Boolean);
        return widget;
      });
      const form = widgets[0].element.closest('.form');
      const read = (canvas) => ({
        canvas,
        place: canvas.getBoundingClientRect(),
        pixels: new Int32Array(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer),
      });
      const hashOf = ({ canvas: { width, height }, place, pixels }, box) => {
        const [left, right] = [box.left, box.right].map((x) => ((x - place.left) * width) / place.width);
        const [top, bottom] = [box.top, box.bottom].map((y) => ((y - place.top) * height) / place.height);
        const [from, to] = [Math.max(0, Math.ceil(left)), Math.min(width, Math.floor(right))];
        let hash = 0;
        for (let y = Math.max(0, Math.ceil(top)); y < Math.min(height, Math.floor(bottom)); y++) {
          for (let x = from; x < to; x++) hash = (Math.imul(hash, 31) + pixels[y * width + x]) | 0;
        }
        return hash;
      };

      for (let frames = 0, first; ; frames++) {
        const time = await new Promise(requestAnimationFrame);
        const canvas = form.querySelector(':scope > canvas');
        const shared = canvas && read(canvas);
        widgets.forEach((widget) => {
          const picture = widget.canvas ? read(widget.canvas) : shared;
          const look = `${widget.edits} ${picture && hashOf(picture, widget.box)}`;
          if (frames > 0 && look !== widget.look) widget.redraws++;
          widget.look = look;
        });
        const elapsed = (time - (first ??= time)) / 1000;
        if (elapsed < seconds) continue;
        for (const { observer } of widgets) observer.disconnect();
        const rates = widgets.map(({ redraws }) => redraws / elapsed);
        const redraws = rates.reduce((sum, rate) => sum + rate) / rates.length;
        return { frames: frames / elapsed, redraws, fewest: Math.min(...rates) };
      }
    },
    { ids, seconds },
  );
