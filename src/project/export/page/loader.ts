/**
 * The first script of an exported page. It unpacks the files that the page carries, gives each an address, and starts
 * the player. It is written into the page as a classic script, so it imports nothing.
 */

async function unpack({ textContent, dataset }: HTMLElement): Promise<Blob> {
  const text = atob(textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Blob([bytes]).stream();
  const plain = 'gzip' in dataset ? stream.pipeThrough(new DecompressionStream('gzip')) : stream;
  const type = dataset.file!.endsWith('.js') ? 'text/javascript' : 'application/octet-stream';
  return new Blob([await new Response(plain).arrayBuffer()], { type });
}

/** A page that was opened from a file can give a worklet no other kind of address. */
function dataUrl(blob: Blob): Promise<string> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.readAsDataURL(blob);
  });
}

function fail(): void {
  const status = document.querySelector('#status');
  if (status)
    status.textContent = 'The instrument could not be loaded. The file may be incomplete, or the browser too old.';
}

async function start(): Promise<void> {
  const entries = [...document.querySelectorAll<HTMLElement>('script[data-file]')].map(async (element) => {
    const name = element.dataset.file!;
    const blob = await unpack(element);
    element.remove();
    // The engine's script is a Worker's too, and that needs an address of the page's own origin.
    if (/^(engine-script|plain-engine)-/.test(name)) Object.assign(window, { savoyWorklet: await dataUrl(blob) });
    return [name, name.includes('worklet') ? await dataUrl(blob) : URL.createObjectURL(blob)] as const;
  });
  const urls = new Map(await Promise.all(entries));
  // A file that this instrument has no use for is left out, but the code may still work out its address.
  Object.assign(window, { savoyFile: (name: string) => urls.get(name) ?? 'data:,' });
  const imports = Object.fromEntries([...urls].map(([name, url]) => [`savoy/${name}`, url]));
  const script = (properties: Partial<HTMLScriptElement>): Node =>
    Object.assign(document.createElement('script'), properties);
  document.head.append(script({ type: 'importmap', textContent: JSON.stringify({ imports }) }));
  document.head.append(script({ type: 'module', src: urls.get('page.js'), onerror: fail }));
}

// A module that does not parse or link is reported only here.
addEventListener('error', fail);
start().catch(fail);

export {};
