import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function packageRoot(folder: string): string {
  return existsSync(join(folder, 'package.json')) || folder === dirname(folder) ? folder : packageRoot(dirname(folder));
}

/** A path in the package's `dist` folder, whether this code runs from there or from its source. */
export function built(...parts: string[]): string {
  return join(packageRoot(dirname(fileURLToPath(import.meta.url))), 'dist', ...parts);
}
