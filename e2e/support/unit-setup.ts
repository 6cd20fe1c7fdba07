import fc from 'fast-check';
import { afterEach, vi } from 'vitest';

// Property tests draw the same cases on every run; SEED=n explores others.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });

afterEach(() => void vi.useRealTimers());
