/** The engine's Worker, which the build makes without the analysis opcodes. */

import '../../../audio/offline/engine-worker.ts';
