export const STRIPS = 8;
export const [MIN_RATE, MAX_RATE] = [8000, 49000];
/** In per cent. */
export const [MIN_PITCH, MAX_PITCH] = [25, 400];
/** One write, measured as 16-bit stereo at 44.1 kHz. */
export const MAX_WRITE_BYTES = 65536;
export const MAX_QUEUED_SECONDS = 60;
/** Past this, a client that never takes its messages loses the oldest. */
export const MAX_MESSAGES = 1000;
