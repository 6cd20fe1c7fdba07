import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function packageRoot(folder: string): string {
  return existsSync(join(folder, 'package.json')) || folder === dirname(folder) ? folder : packageRoot(dirname(folder));
}

/** A path in the package's `dist` folder, whether this code runs from there or from its source. */
export function built(...parts: string[]): string {
  // The built command's own folder has a package.json too.
  return join(packageRoot(dirname(dirname(fileURLToPath(import.meta.url)))), 'dist', ...parts);
}
