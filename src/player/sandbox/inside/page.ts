/** Runs inside the frame, from its own source text, so it may use nothing but its arguments and the browser. */

import type { Parcel } from '../parcel.ts';
import type { FrameFiles } from './files.ts';

type Imports = Record<string, string>;

/** The page's markup, with its addresses pointed at blobs and an import map that finds every module. */
export function buildPage({ html, base, files: all }: Parcel, files: FrameFiles): string {
  const page = new DOMParser().parseFromString(html, 'text/html');
  const modules = [...all.keys()].filter((address) => /\.(m?js|json|css)$/i.test(address));
  const imports: Imports = Object.fromEntries(modules.map((address) => [address, files.load(address)]));
  // One map's answer is never looked up in another, so the page's own are merged into ours.
  for (const map of page.querySelectorAll('script[type=importmap]')) {
    for (const [name, target] of Object.entries((JSON.parse(map.textContent) as { imports?: Imports }).imports ?? {})) {
      const folder = new URL(target, base).href;
      const inside = name.endsWith('/') ? modules.filter((address) => address.startsWith(folder)) : [];
      for (const address of inside) imports[name + address.slice(folder.length)] = files.load(address);
      if (inside.length === 0) imports[name] = files.load(target);
    }
    map.remove();
  }
  // No policy covers these, and the name of a host can carry data.
  const hints = 'link[rel~=dns-prefetch i], link[rel~=preconnect i]';
  for (const element of page.querySelectorAll(`base, meta[http-equiv], ${hints}`)) element.remove();
  page.querySelectorAll('*').forEach(files.rewriteUrls);
  const textContent = JSON.stringify({ imports }).replaceAll('<', '\\u003c');
  page.head.prepend(
    Object.assign(page.createElement('meta'), { httpEquiv: 'x-dns-prefetch-control', content: 'off' }),
    Object.assign(page.createElement('base'), { href: base }),
    Object.assign(page.createElement('script'), { type: 'importmap', textContent }),
  );
  return (page.doctype ? '<!doctype html>' : '') + page.documentElement.outerHTML;
}

/** No policy covers WebRTC, so it is taken away before the script starts. */
export function withdrawWebRtc(): void {
  for (const name of ['RTCPeerConnection', 'webkitRTCPeerConnection']) Reflect.deleteProperty(window, name);
}

/** A sandboxed page has no storage, and asking for it throws. This one lasts as long as the frame. */
export function supplyStorage(): void {
  for (const name of ['localStorage', 'sessionStorage']) {
    const items = new Map<string, string>();
    const value: Storage = {
      get length() {
        return items.size;
      },
      key: (index) => [...items.keys()][index] ?? null,
      getItem: (key) => items.get(String(key)) ?? null,
      setItem: (key, item) => void items.set(String(key), String(item)),
      removeItem: (key) => void items.delete(String(key)),
      clear: () => items.clear(),
    };
    Object.defineProperty(window, name, { configurable: true, value });
  }
}
