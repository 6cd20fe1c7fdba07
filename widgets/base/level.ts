/** What a knob or a slider lights: the stretch up to its value, and the place that modulation has moved it to. */

import type { PropsOf } from '../../src/format/interface/schema.ts';
import type { rotarySlider } from '../../src/format/widgets/sliders.ts';
import { positionOf, type Travel } from '../../src/state/range.ts';
import { ABILITY } from './host.ts';
import { ModelWatch } from './model-watch.ts';
import type { CabbageWidget } from './widget.ts';

type Knob = PropsOf<typeof rotarySlider>;
type LevelProps = Pick<Knob, 'bipolar' | 'reverse'> & { style: { shape: string } };

/** The position that a bipolar control fills from, or undefined when it is not bipolar. */
export function bipolarCentre({ bipolar, style }: LevelProps, travel: Travel): number | undefined {
  const { min, max } = travel;
  if (!(bipolar ?? (style.shape !== 'classic' && min === -max && min !== 0))) return undefined;
  return min * max < 0 ? positionOf(0, travel) : 0.5;
}

/** The two ends of the lit stretch, in order. */
export function litStretch(props: LevelProps, travel: Travel, position: number): [number, number] {
  const origin = bipolarCentre(props, travel) ?? Number(props.reverse);
  return origin < position ? [origin, position] : [position, origin];
}

/** Follows the channel of a control's `modulation`. */
export class Modulation {
  readonly #widget: CabbageWidget;
  readonly #watch: ModelWatch;

  constructor(widget: CabbageWidget) {
    this.#widget = widget;
    this.#watch = new ModelWatch(widget, () => widget.redraw());
  }

  /** Call it while rendering. There is no position while the instrument is stopped, or before it has sent one. */
  position({ channel, relative }: Knob['modulation'], value: number, travel: Travel): number | undefined {
    this.#watch.follow(channel === '' ? undefined : [channel, ABILITY]);
    const sent = channel !== '' && this.#widget.host.model?.playing ? this.#widget.valueNamed(channel) : undefined;
    return typeof sent === 'number' ? positionOf(relative ? value + sent : sent, travel) : undefined;
  }
}
