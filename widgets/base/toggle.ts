import type { Gesture } from '../../src/bridge/messages.ts';
import type { CommonProps } from '../../src/format/model.ts';
import { radioGroupOf } from '../../src/format/widgets/buttons.ts';
import { Press } from './press.ts';
import { CabbageWidget } from './widget.ts';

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

  protected turn(on: boolean, gesture?: Gesture): void {
    for (const channel of [this.channel, ...this.ownChannels.slice(1)]) {
      this.write(channel, on ? channel.range.max : channel.range.min, gesture);
    }
  }
}
