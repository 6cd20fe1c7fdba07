import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** A new folder holding these files. `cleanUp` is given the function that removes it. */
export function temporaryFolder(files: Record<string, string | Uint8Array>, cleanUp: (remove: () => void) => void) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'savoy-')));
  // A process that is still ending may write one more file.
  cleanUp(() => rmSync(root, { recursive: true, force: true, maxRetries: 5 }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  return root;
}
