/** The channels through which a plug-in's host tells a Cabbage 2 instrument of its tempo and play state. */

import type { Instrument } from '../model.ts';

/** The ones that a host sets, with the values that hold until it does. The engine derives the rest from them. */
export const TRANSPORT_DEFAULTS = { HOST_BPM: 120, IS_PLAYING: 1, IS_RECORDING: 0, TIME_SIG_NUM: 4, TIME_SIG_DENOM: 4 };

export type Transport = typeof TRANSPORT_DEFAULTS;

const MENTION = new RegExp(
  `\\b(${Object.keys(TRANSPORT_DEFAULTS).join('|')}|HOST_PPQ_POS|TIME_IN_SECONDS|TIME_IN_SAMPLES)\\b`,
);

export function readsTransport({ settings, text }: Instrument): boolean {
  return settings.cabbage2 !== undefined && MENTION.test(text);
}
