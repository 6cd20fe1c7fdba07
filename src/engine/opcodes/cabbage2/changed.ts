/** `cabbageChanged`: which of several channels has moved. */

import type { ChannelValue } from '../../../format/model.ts';
import type { Call } from '../../opcode-api/call.ts';
import type { Run } from '../../opcode-api/family.ts';

const Mode = { rising: 0, falling: 1, crossing: 2, anyAndAtStart: 3 };

interface Watch {
  names: string[];
  seen: (ChannelValue | undefined)[];
  /** The position reported last. */
  latest: number;
  started: boolean;
}

function counts(call: Call, before: ChannelValue | undefined, now: ChannelValue | undefined): boolean {
  const mode = call.inputCount > 2 ? call.number(2) : Mode.crossing;
  if (call.inputCount === 1 || mode === Mode.anyAndAtStart || typeof now !== 'number') return true;
  const threshold = call.number(1);
  const rose = Number(before ?? 0) < threshold && now >= threshold;
  const fell = Number(before ?? 0) >= threshold && now < threshold;
  return mode === Mode.rising ? rose : mode === Mode.falling ? fell : rose || fell;
}

export function defineChanged({ opcodes, channels }: Run): void {
  const look = (call: Call): Pick<Watch, 'names' | 'seen'> => {
    const names = call.array(0).values().map(String);
    return { names, seen: names.map((name) => channels.get(name)) };
  };

  /** Channels that move together are reported in turn, one a k-cycle, so that none is missed. */
  const advance = (call: Call, watch: Watch): boolean => {
    if (call.array(0).length !== watch.names.length) Object.assign(watch, look(call));
    const { names, seen, started } = watch;
    watch.started = true;
    if (!started && call.inputCount > 2 && call.number(2) === Mode.anyAndAtStart) return names.length > 0;
    for (let step = 1; step <= names.length; step++) {
      const position = (watch.latest + step) % names.length;
      const now = channels.get(names[position]!);
      const before = seen[position];
      if (Object.is(now, before)) continue;
      seen[position] = now;
      if ((before === undefined && !now) || !counts(call, before, now)) continue;
      watch.latest = position;
      return true;
    }
    return false;
  };

  for (const inputs of ['S[]', 'S[]k', 'S[]kk']) {
    for (const outputs of ['Sk', 'kk']) {
      opcodes.define<Watch>({
        name: 'cabbageChanged',
        outputs,
        inputs,
        state: (call) => ({ ...look(call), latest: 0, started: false }),
        init(call) {
          if (outputs === 'Sk') call.setString(0, '');
          else call.setNumber(0, 0);
          call.setNumber(1, 0);
        },
        perform(call, watch) {
          const moved = advance(call, watch);
          call.setNumber(1, Number(moved));
          if (moved && outputs === 'Sk') call.setString(0, watch.names[watch.latest]!);
          else if (moved) call.setNumber(0, watch.latest);
        },
      });
    }
  }
}
