/** Files on their way between the user's computer and the page. */

/** Long enough for a browser that first asks where to save. */
const URL_LIFE_MS = 60_000;

export function download(name: string, content: Uint8Array | Blob | string): void {
  const url = URL.createObjectURL(content instanceof Blob ? content : new Blob([content as BlobPart]));
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), URL_LIFE_MS);
}

/** Shows the system's picker. Resolves to no files when it is cancelled. */
export async function pickFiles({ accept = '', multiple = false, folder = false } = {}): Promise<File[]> {
  const input = document.createElement('input');
  Object.assign(input, { type: 'file', accept, multiple, webkitdirectory: folder, hidden: true });
  // Safari reports nothing from an input that is not in the page.
  document.body.append(input);
  await new Promise((resolve) => {
    input.onchange = input.oncancel = resolve;
    input.click();
  });
  input.remove();
  return [...(input.files ?? [])];
}

export function formatSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  const [unit, size] = bytes < 1000 * 1024 ? ['kB', bytes / 1024] : ['MB', bytes / 2 ** 20];
  return `${size.toFixed(size < 10 ? 1 : 0)} ${unit}`;
}
