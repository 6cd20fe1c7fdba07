/** The engine's script, which the build makes of the studio's own chunks. */

import '../../audio/threads/engine-script.ts';
