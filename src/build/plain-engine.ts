import { normalizePath, type Plugin } from 'vite';

const PLAIN_ENTRY = /\/export\/page\/plain-work(er|let)\.ts$/;
const ANALYSIS_FAMILY = /\/engine\/opcodes\/(analysis|xtract)\/index\.ts$/;

/** Leaves the analysis opcodes out of the engine that an exported page carries when its instrument uses none. */
export function plainEngine(): Plugin {
  let isPlain = false;
  return {
    name: 'plain-engine',
    enforce: 'pre',
    buildStart({ input }) {
      isPlain = Object.values(input).some((path) => PLAIN_ENTRY.test(normalizePath(path)));
    },
    load: (id) => (isPlain && ANALYSIS_FAMILY.test(id) ? 'export default () => undefined;' : undefined),
  };
}
