/** A project's files as a sandboxed frame gets them. */

import { matchPath, visibleFiles, walk, type FileTree, type Project } from '../../format/files/files.ts';
import { basename, dirname, extension, join } from '../../format/files/paths.ts';
import { decodeText } from '../../format/files/text.ts';
import { own } from '../../format/json/json.ts';
import { SITE, type Parcel, type SiteFile } from './parcel.ts';
import { rewriteScript } from './rewrite.ts';

const SCRIPTS = ['.js', '.mjs'];
const PAGES = ['.html', '.htm'];
/** Browsers tell pictures, sounds and fonts by their content; these they take only by type. */
const TYPES = { '.svg': 'image/svg+xml', '.json': 'application/json', '.wasm': 'application/wasm' };

/** Cabbage's own modules, for projects that import them without bundling them. */
const SUPPLIED = {
  'cabbage.js': 'export const Cabbage = savoyCabbage; export default Cabbage;',
  'utils.js': 'export const CabbageUtils = savoyUtils;',
};
const SUPPLIED_HOME = `${SITE}.savoy/`;

const WIDGET_PAGE = `<!doctype html><style>
html, body { margin: 0; height: 100%; overflow: hidden; user-select: none; -webkit-user-select: none; touch-action: none }
body { font: 14px/1.2 Verdana, sans-serif }
</style><div id="MainForm"></div>`;

export function addressOf(path: string): string {
  return SITE + path.split('/').map(encodeURIComponent).join('/');
}

export function pathOf(address: string): string {
  return decodeURIComponent(address.slice(SITE.length).replace(/[?#].*/, ''));
}

/** Whether a frame must start again when this file changes. */
export function isCode(path: string): boolean {
  return [...SCRIPTS, ...PAGES, '.css'].includes(extension(path));
}

const blobs = new WeakMap<Uint8Array, Blob>();

/** A file that is not code. A blob is posted without a copy, so all frames share one. */
export function assetOf(path: string, bytes: Uint8Array): Blob {
  const type = own(TYPES, extension(path));
  if (!blobs.has(bytes)) blobs.set(bytes, new Blob([bytes as Uint8Array<ArrayBuffer>], { type }));
  return blobs.get(bytes)!;
}

function script(text: string): Blob {
  return new Blob([text], { type: 'text/javascript;charset=utf-8' });
}

export class Site {
  readonly #project: Project<FileTree>;
  /** The page or widget module that is to run. */
  readonly #entry: string;
  readonly #files = new Map<string, SiteFile>();
  readonly #imports = new Map<string, string[]>();

  constructor(project: Project, entry: string) {
    this.#project = { main: project.main, files: visibleFiles(project) };
    this.#entry = entry;
    for (const [name, text] of Object.entries(SUPPLIED)) this.#files.set(SUPPLIED_HOME + name, script(text));
    for (const path of walk(this.#project.files)) this.#files.set(addressOf(path), this.#prepare(path));
  }

  pageParcel(): Parcel {
    const base = addressOf(this.#entry);
    const page = new DOMParser().parseFromString(this.#text(this.#entry), 'text/html');
    for (const element of page.querySelectorAll('script')) {
      const source = element.getAttribute('src');
      if (source === null && /^(|module|.*javascript)$/.test(element.type)) {
        element.textContent = this.#rewrite(element.textContent, base);
      } else if (source !== null && !/^([a-z][a-z\d+.-]*:|\/\/)/i.test(source)) {
        const address = this.#resolve(source, base);
        this.#note(base, [address]);
        element.setAttribute('src', address);
        element.removeAttribute('integrity');
        if (address.startsWith(SUPPLIED_HOME)) element.type = 'module';
      }
    }
    return { files: this.#files, base, html: (page.doctype ? '<!doctype html>' : '') + page.documentElement.outerHTML };
  }

  widgetParcel(id: string, type: string): Parcel {
    const base = addressOf(join(dirname(this.#project.main), 'index.html'));
    return { files: this.#files, base, html: WIDGET_PAGE, widget: { id, type, module: addressOf(this.#entry) } };
  }

  /** A sentence for each script that the entry needs and the project lacks. */
  missing(): string[] {
    const seen = new Set([addressOf(this.#entry)]);
    const faults: string[] = [];
    for (const address of seen) {
      for (const target of this.#imports.get(address) ?? []) {
        if (this.#files.has(target)) seen.add(target);
        else faults.push(`${pathOf(address)} needs "${pathOf(target)}", which is not in the project`);
      }
    }
    return faults;
  }

  #prepare(path: string): SiteFile {
    if (SCRIPTS.includes(extension(path))) return script(this.#rewrite(this.#text(path), addressOf(path)));
    return extension(path) === '.css' ? this.#text(path) : assetOf(path, this.#project.files.read(path)!);
  }

  #text(path: string): string {
    return decodeText(this.#project.files.read(path) ?? new Uint8Array());
  }

  #rewrite(source: string, address: string): string {
    const { text, imports } = rewriteScript(source, address, (specifier) => this.#resolve(specifier, address));
    this.#note(address, imports);
    return text;
  }

  #note(address: string, imports: string[]): void {
    this.#imports.set(address, [...(this.#imports.get(address) ?? []), ...imports]);
  }

  /** A page built for a web server names its files from that server's root, which is the page's own folder. */
  #resolve(name: string, from: string): string {
    const path = pathOf(new URL(name, from).href);
    const roots = name.startsWith('/') ? [dirname(this.#entry), dirname(this.#project.main), ''] : [''];
    const found = roots.map((root) => matchPath(this.#project.files, join(root, path))).find(Boolean);
    if (found === undefined && own(SUPPLIED, basename(path))) return SUPPLIED_HOME + basename(path);
    return addressOf(found ?? path);
  }
}
