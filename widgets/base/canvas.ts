import type { ReactiveController, ReactiveControllerHost } from 'lit';

const MAX_SIDE = 8192;

/** A canvas's context and size, in device pixels. `ratio` is how many of those make one of the form's. */
export interface Surface {
  context: CanvasRenderingContext2D;
  width: number;
  height: number;
  ratio: number;
}

/** Gives a canvas one pixel for each of the screen's. Undefined when it has no area. */
export function fitCanvas(canvas: HTMLCanvasElement, width: number, height: number, scale = 1): Surface | undefined {
  const ratio = Math.min(scale * devicePixelRatio, MAX_SIDE / Math.max(width, height));
  const [across, down] = [Math.round(width * ratio), Math.round(height * ratio)];
  const context = canvas.getContext('2d');
  if (!context || !(across > 0 && down > 0)) return undefined;
  if (canvas.width !== across) canvas.width = across;
  if (canvas.height !== down) canvas.height = down;
  return { context, width: across, height: down, ratio };
}

/** Updates its element when the page is zoomed or moved to a screen of another density. */
export class PixelRatioWatcher implements ReactiveController {
  readonly #host: ReactiveControllerHost;
  #query: MediaQueryList | undefined;

  constructor(host: ReactiveControllerHost) {
    this.#host = host;
    host.addController(this);
  }

  hostConnected(): void {
    this.#query = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    this.#query.addEventListener('change', this.#changed);
  }

  hostDisconnected(): void {
    this.#query?.removeEventListener('change', this.#changed);
  }

  readonly #changed = (): void => {
    this.hostDisconnected();
    this.hostConnected();
    this.#host.requestUpdate();
  };
}
