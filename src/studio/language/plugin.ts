import type { Studio } from '../api.ts';

export default function language(studio: Studio): void {
  studio.documents.addExtension(async (path) => (await import('./start.ts')).extensionFor(path));
}
