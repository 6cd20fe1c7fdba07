/** The engine's worklet, which the build makes without the analysis opcodes. */

import '../../../audio/live/worklet.ts';
