import type { Gesture } from '../../src/bridge/messages.ts';
import type { CommonProps } from '../../src/format/model.ts';
import { radioGroupOf } from '../../src/format/widgets/buttons.ts';
import type { Stroke } from './motion/pen.ts';
import type { Sketch, Tracer } from './motion/tracer.ts';
import { Press } from './press.ts';
import { CabbageWidget } from './widget.ts';

const STATE_ATTRIBUTES = ['aria-pressed', 'aria-checked', 'aria-label'];

/** A widget whose value flips between its minimum and maximum as it is pressed. */
export abstract class ToggleWidget<Props extends CommonProps> extends CabbageWidget<Props> {
  constructor() {
    super();
    new Press(this, { down: (event) => this.pressed(event), up: () => this.released() });
  }

  protected get on(): boolean {
    const { min, max } = this.channel.range;
    const value = this.readNumber(this.channel);
    return value === max || (value !== min && value !== 0);
  }

  protected pressed(_event: Event): void {
    // The store turns off the rest of a radio group.
    this.turn(!this.on || radioGroupOf(this.props) !== undefined);
  }

  protected released(): void {}

  /** Keeps a picture of its `<button>` in each state. `face` traces it as it stands. */
  protected traceStates(tracer: Tracer, face: (button: Element) => Stroke[]): Sketch {
    const button = tracer.find('button')!;
    const { min, max } = this.channel.range;
    const [off, on] = [min, max].map((value) =>
      this.showing(value, () => ({
        picture: tracer.still(...face(button)),
        attributes: STATE_ATTRIBUTES.map((name) => [name, button.getAttribute(name)] as const),
      })),
    );
    return () => {
      const { picture, attributes } = this.on ? on! : off!;
      for (const [name, value] of attributes) if (value !== null) tracer.announce(button, name, value);
      return picture;
    };
  }

  protected turn(on: boolean, gesture?: Gesture): void {
    for (const channel of [this.channel, ...this.ownChannels.slice(1)]) {
      this.write(channel, on ? channel.range.max : channel.range.min, gesture);
    }
  }
}
