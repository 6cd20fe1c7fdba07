import { extension } from '../../format/files/paths.ts';
import type { Studio } from '../api.ts';

const EXTENSIONS = ['.xml', '.kuiml'];

export default function skins(studio: Studio): void {
  studio.addImporter(EXTENSIONS, async (files, name) => {
    const paths = files.paths();
    const candidates = paths.filter((path) => EXTENSIONS.includes(extension(path)));
    // A project that has an instrument may well keep the skin that it came from.
    if (candidates.length === 0 || paths.some((path) => extension(path) === '.csd')) return undefined;
    return (await import('./import-skin.ts')).importSkin(studio, files, candidates, name);
  });
}
