/** Runs inside the frame, from its own source text, so it may use nothing but its arguments and the browser. */

import type { SiteFile } from '../parcel.ts';

export interface FrameFiles {
  /** The project's address for a name, when it has such a file. */
  find(name: string, from?: string): string | undefined;
  /** An address that really loads: a blob for a project file, else the name as it is. */
  load(name: string, from?: string): string;
  /** The project's address that a blob stands for. */
  original(url: string): string | undefined;
  replace(address: string, file: SiteFile | undefined): void;
  /** Points an element's own addresses at blobs. */
  rewriteUrls(element: Element): void;
}

/** Makes a project's files load by their own names, from markup, styles, `fetch` and scripts. */
export function serveFiles(files: Map<string, SiteFile>, base: string): FrameFiles {
  const site = new URL('/', base).href;
  const folder = new URL('.', base).href;
  const urls = new Map<string, string>();
  const keyOf = (address: string): string => unescape(address.replace(/[?#].*/, '')).toLowerCase();
  const known = new Map([...files.keys()].map((address) => [keyOf(address), address]));

  const find = (name: string, from = base): string | undefined => {
    if (name === '' || name.startsWith('#') || !URL.canParse(name, from)) return undefined;
    const { href, pathname } = new URL(name, from);
    if (!href.startsWith(site)) return undefined;
    // Csound's paths start at /project, and those of a page built for a server at the page's folder.
    const places = [href, folder + pathname.slice(1), site + pathname.replace(/^\/project\//, '')];
    return places.map((place) => known.get(keyOf(place))).find(Boolean);
  };

  const rewriteStyle = (css: string, from: string): string =>
    css.replace(/url\(\s*(['"]?)([^'")]+)\1\s*\)|(?<=@import\s*)(['"])(.+?)\3/g, (all, ...groups: string[]) => {
      const name = (groups[1] ?? groups[3] ?? '').trim();
      return find(name, from) ? `url("${load(name, from)}")` : all;
    });

  const load = (name: string, from = base): string => {
    const address = find(name, from);
    if (address === undefined) return name;
    if (!urls.has(address)) {
      const file = files.get(address)!;
      // Style sheets that import each other end here.
      urls.set(address, 'data:text/css,');
      const blob = typeof file === 'string' ? new Blob([rewriteStyle(file, address)], { type: 'text/css' }) : file;
      urls.set(address, URL.createObjectURL(blob));
    }
    return urls.get(address)! + (/#.*/.exec(name)?.[0] ?? '');
  };

  const ATTRIBUTES = ['src', 'href', 'xlink:href', 'poster', 'style'];
  const rewriteUrls = (element: Element): void => {
    for (const name of element.localName === 'a' ? ['style'] : ATTRIBUTES) {
      const written = element.getAttribute(name);
      const rewritten = written && (name === 'style' ? rewriteStyle(written, base) : load(written));
      if (rewritten && rewritten !== written) element.setAttribute(name, rewritten);
    }
    const css = element.localName === 'style' ? element.textContent : '';
    if (rewriteStyle(css, base) !== css) element.textContent = rewriteStyle(css, base);
  };

  const changes = new MutationObserver((records) => {
    for (const { type, target, addedNodes } of records) {
      if (target instanceof Element) rewriteUrls(target);
      if (type !== 'childList') continue;
      for (const node of addedNodes)
        if (node instanceof Element) [node, ...node.querySelectorAll('*')].forEach(rewriteUrls);
    }
  });
  const watch = (root: Node): void =>
    changes.observe(root, { subtree: true, childList: true, attributeFilter: ATTRIBUTES });
  watch(document);
  const { attachShadow } = Element.prototype;
  Element.prototype.attachShadow = function (options): ShadowRoot {
    const root = attachShadow.call(this, options);
    watch(root);
    return root;
  };

  // These load as soon as they have an address, in the document or not.
  for (const [{ prototype }, key] of [
    [HTMLImageElement, 'src'],
    [HTMLMediaElement, 'src'],
    [HTMLScriptElement, 'src'],
    [HTMLLinkElement, 'href'],
  ] as const) {
    const property = Object.getOwnPropertyDescriptor(prototype, key)!;
    Object.defineProperty(prototype, key, {
      ...property,
      set(value: unknown) {
        property.set!.call(this, load(String(value)));
      },
    });
  }
  const { fetch } = window;
  window.fetch = (input, options) => {
    const name = input instanceof Request ? input.url : String(input);
    if (find(name)) return fetch(load(name));
    const missing = URL.canParse(name, base) && new URL(name, base).href.startsWith(site);
    return missing ? Promise.resolve(new Response(null, { status: 404 })) : fetch(input, options);
  };
  const { open } = XMLHttpRequest.prototype;
  XMLHttpRequest.prototype.open = function (method: string, url: string | URL, ...rest: unknown[]): void {
    Reflect.apply(open, this, [method, load(String(url)), ...rest]);
  };

  return {
    find,
    load,
    rewriteUrls,
    original: (url) => [...urls].find(([, each]) => each === url)?.[0],
    replace: (address, file) => {
      URL.revokeObjectURL(urls.get(address) ?? '');
      urls.delete(address);
      known.delete(keyOf(address));
      if (file === undefined) return;
      files.set(address, file);
      known.set(keyOf(address), address);
    },
  };
}
