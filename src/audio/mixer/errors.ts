/** The limits on a DBAudio client, and the errors that it is given. */

import * as C from './constants.ts';
import { STRIPS } from './protocol.ts';

export const [MIN_RATE, MAX_RATE] = [8000, 49000];
/** One write, measured as 16-bit stereo at 44.1 kHz. */
export const MAX_WRITE_BYTES = 65536;
export const MAX_QUEUED_SECONDS = 60;
/** Past this, a client that never takes its messages loses the oldest. */
export const MAX_MESSAGES = 1000;

const TEXTS = {
  [C.SUCCESS]: 'No error',
  [C.ERROR_NOT_IMPLEMENTED]: 'The call is not implemented',
  [C.ERROR_BAD_CHANNEL]: 'The strip has been taken away',
  [C.ERROR_BAD_PARAM]: 'An argument is missing or out of range',
  [C.ERROR_NO_FREE_CHANNELS]: `All ${STRIPS} strips are in use`,
  [C.ERROR_TOO_MUCH_DATA]: `A write may come to ${MAX_WRITE_BYTES} bytes after conversion, and a strip may queue ${MAX_QUEUED_SECONDS} seconds`,
  [C.ERROR_BAD_SAMPLERATE]: `The sample rate must be a whole number from ${MIN_RATE} to ${MAX_RATE}`,
  [C.ERROR_BAD_CHANNELTYPE]: 'The channel type must be PIPE_CHANNEL',
  [C.ERROR_BAD_NUMCH]: 'The sound must be MONO or STEREO',
  [C.ERROR_BAD_FORMAT]: 'The format must be AFMT_U8, AFMT_S8, AFMT_S16_LE or AFMT_S16_BE',
  [C.ERROR_CHANNEL_IN_USE]: 'The strip is in use, or this client already has one',
  [C.ERROR_BAD_CHANNEL_ID]: `The strip must be 1 to ${STRIPS}, or 0 for the first that is free`,
  [C.ERROR_TOO_LITTLE_DATA]: 'There is too little data',
  [C.ERROR_NOT_INITIALIZED]: 'DBAudio_Init has not been called',
  [C.ERROR_INIT_FAILURE]: 'The mixer is closed',
} as const;

export type Errno = keyof typeof TEXTS;

export function describeError(errno: Errno): string {
  return TEXTS[errno] ?? `Unknown error ${errno}`;
}
