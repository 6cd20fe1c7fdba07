import type { SiteReader } from '../../project/export/page/runtime.ts';

/** Reads the built studio's own files, from which an exported page is made. */
export const readSite: SiteReader = async (path) => {
  if (import.meta.env.DEV) throw new Error('Web pages are exported from the built studio: use "npm start"');
  const response = await fetch(path).catch(() => undefined);
  if (!response?.ok)
    throw new Error(`A part of the player could not be loaded (${path}). Reload the studio and try again.`);
  return new Uint8Array(await response.arrayBuffer());
};
