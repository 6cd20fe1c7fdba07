/** The engine's script, which the build makes without the analysis opcodes. */

import '../../../audio/threads/engine-script.ts';
