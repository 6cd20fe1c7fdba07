import { basename, extension } from '../format/files/paths.ts';
import { decodeText } from '../format/files/text.ts';
import type { Media } from './media.ts';

const PAGES = ['.html', '.htm', '.svg'];
const TEXTS = ['.txt', '.md', '.csd', '.orc', '.sco', '.udo', '.json', ''];
/** Long enough for the new tab to have loaded it. */
const LINK_LIFE_MS = 60_000;

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A project's page is someone else's code, so it is shown in a frame that can run nothing. */
function viewOf(name: string, bytes: Uint8Array): Blob {
  if (PAGES.includes(extension(name))) {
    const style = 'position:fixed;inset:0;width:100%;height:100%;border:0';
    const frame = `<iframe sandbox style="${style}" srcdoc="${escapeHtml(decodeText(bytes))}"></iframe>`;
    return new Blob([`<title>${escapeHtml(basename(name))}</title>${frame}`], { type: 'text/html;charset=utf-8' });
  }
  if (TEXTS.includes(extension(name))) return new Blob([decodeText(bytes)], { type: 'text/plain;charset=utf-8' });
  const type = extension(name) === '.pdf' ? 'application/pdf' : 'application/octet-stream';
  return new Blob([bytes as Uint8Array<ArrayBuffer>], { type });
}

/** Opens a web address, or else a project file, in a new tab. Throws, with the reason, when it can open neither. */
export function openLink(url: string, file: string, media: Media): void {
  const name = url || file;
  if (/^https?:\/\//i.test(name)) return void window.open(name, '_blank', 'noopener,noreferrer');
  if (/^[a-z][a-z\d+.-]+:/i.test(name)) throw new Error(`only http and https links are opened, not "${name}"`);
  const link = URL.createObjectURL(viewOf(name, media.needed(name)));
  window.open(link, '_blank', 'noopener');
  setTimeout(() => URL.revokeObjectURL(link), LINK_LIFE_MS);
}
