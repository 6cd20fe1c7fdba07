import type { Connection } from '../../bridge/bridge.ts';
import type { HostMessage } from '../../bridge/messages.ts';
import { readRequest } from '../../bridge/requests.ts';
import { messageOf } from '../../format/diagnostic.ts';
import type { Unsubscribe } from '../../format/emitter.ts';
import type { FileChange } from '../../format/files/files.ts';
import { isHidden } from '../../format/files/paths.ts';
import { isObject, type JsonObject } from '../../format/json/json.ts';
import type { Session } from '../session.ts';
import { allowedHosts, Consent } from './consent.ts';
import { isLocal, projectFrame, serverFrame, serverMustConsent } from './frame.ts';
import { SITE, type Parcel, type ToFrame } from './parcel.ts';
import { addressOf, assetOf, isCode, pathOf, Site } from './site.ts';

/** What a sandbox runs. */
export interface Script {
  /** The project path of a page or a widget's module, or a page's web address. */
  entry: string;
  /** What screen readers call it. */
  title: string;
  widget?: { id: string; type: string };
}

const MAX_FAULTS = 20;
const MAX_FAULT_LENGTH = 500;
/** A pause in typing, after which an edited script is run again. */
const RELOAD_MS = 400;
/** A blocked frame cannot be told from a loaded one, except by its silence. */
const SILENCE_MS = 4000;
const CONSENT =
  'This browser shows it only if its server sends the headers "Cross-Origin-Embedder-Policy: require-corp" and ' +
  '"Cross-Origin-Resource-Policy: cross-origin".';

const WEB_ADDRESS = /^https?:\/\//i;

const consents = new WeakMap<Session, Consent>();

/** The web address that a message asks to have opened, if it does. */
function linkIn(message: JsonObject): string | undefined {
  try {
    const request = message.command === 'openUrl' ? readRequest(message) : undefined;
    const name = request?.type === 'open' ? request.url || request.file : '';
    return WEB_ADDRESS.test(name) ? name : undefined;
  } catch {
    // The bridge says what is wrong with it.
    return undefined;
  }
}

/** A project's own interface or widget, in a frame that reaches nothing of Savoy's but the bridge. */
export class Sandbox {
  readonly #session: Session;
  readonly #script: Script;
  readonly #container: ParentNode;
  readonly #connection: Connection;
  readonly #unwatch: Unsubscribe;
  readonly #faults = new Set<string>();
  readonly #consent: Consent;
  /** The hosts that the frame may reach, as it was made. */
  #hosts: readonly string[] = [];
  #disposed = false;
  #frame: HTMLIFrameElement | undefined;
  #reload: ReturnType<typeof setTimeout> | undefined;
  #silence: ReturnType<typeof setTimeout> | undefined;

  constructor(session: Session, script: Script, container: ParentNode) {
    this.#session = session;
    this.#script = script;
    this.#container = container;
    this.#consent = consents.get(session) ?? new Consent();
    consents.set(session, this.#consent);
    this.#connection = session.bridge.connect((message) => this.#deliver(message));
    this.#unwatch = session.project.files.changes.subscribe((change) => this.#fileChanged(change));
    addEventListener('message', this.#hear);
    if (this.#onServer && URL.canParse(script.entry) && !isLocal(script.entry)) void this.#loadWith(script.entry);
    else this.#load();
  }

  dispose(): void {
    this.#disposed = true;
    clearTimeout(this.#reload);
    clearTimeout(this.#silence);
    removeEventListener('message', this.#hear);
    this.#unwatch();
    this.#connection.close();
    this.#frame?.remove();
  }

  get #onServer(): boolean {
    return WEB_ADDRESS.test(this.#script.entry);
  }

  /** Starts afresh with an address within reach, if the user agrees. */
  async #loadWith(address: string): Promise<void> {
    const agreed = await this.#consent.toReach(address, this.#script.entry);
    if (this.#disposed) return;
    const { host } = new URL(address);
    if (!agreed) this.#fault(`${this.#script.entry} was kept from reaching ${host}. Reload to be asked again.`);
    else if (!this.#hosts.includes(host)) this.#load();
  }

  async #open(address: string): Promise<void> {
    const { entry } = this.#script;
    if (!URL.canParse(address)) return this.#fault(`${entry}: "${address}" is not a web address`);
    const agreed = await this.#consent.toOpen(address, entry);
    if (this.#disposed) return;
    if (agreed) this.#connection.post({ command: 'openUrl', url: address });
    else this.#fault(`${entry} was kept from opening links. Reload to be asked again.`);
  }

  #load(): void {
    const { title, entry } = this.#script;
    this.#faults.clear();
    this.#frame?.remove();
    this.#hosts = allowedHosts();
    try {
      this.#frame = this.#onServer ? serverFrame(title, entry) : projectFrame(title, this.#hosts);
      this.#container.append(this.#frame);
      if (this.#onServer && serverMustConsent())
        this.#silence = setTimeout(() => this.#fault(`"${entry}" has not answered. ${CONSENT}`), SILENCE_MS);
    } catch (error) {
      this.#fault(`The custom interface is not shown: ${messageOf(error)}`);
    }
  }

  readonly #hear = ({ source, data }: MessageEvent<unknown>): void => {
    if (!source || source !== this.#frame?.contentWindow || !isObject(data)) return;
    clearTimeout(this.#silence);
    const link = linkIn(data);
    if (link !== undefined) void this.#open(link);
    else if (data.savoy === undefined) this.#connection.post(data);
    else if (!this.#onServer) this.#hearRuntime(data);
  };

  /** The script shares its frame with our runtime and can forge any of this, so each field is checked. */
  #hearRuntime({ savoy, props, message, address, line }: JsonObject): void {
    const { widget, entry } = this.#script;
    try {
      if (savoy === 'waiting') this.#post({ savoy: 'start', parcel: this.#pack() });
      else if (savoy === 'defaults' && widget && isObject(props)) this.#session.takeDefaults(widget.type, props);
      else if (savoy === 'blocked' && typeof address === 'string') {
        if (/^(https|wss):/.test(address) && URL.canParse(address)) void this.#loadWith(address);
      } else if (savoy === 'fault' && typeof message === 'string') {
        const known = typeof address === 'string' && address.startsWith(SITE);
        const place = known ? pathOf(address) + (typeof line === 'number' ? `:${line}` : '') : entry;
        this.#fault(`${place}: ${message}`);
      }
    } catch (error) {
      this.#fault(`${entry}: ${messageOf(error)}`);
    }
  }

  #pack(): Parcel {
    const { widget, entry } = this.#script;
    const site = new Site(this.#session.project, entry);
    const parcel = widget ? site.widgetParcel(widget.id, widget.type) : site.pageParcel();
    const missing = site.missing();
    if (widget && missing.length > 0) throw new Error(missing.join('; '));
    for (const fault of missing) this.#fault(fault);
    return parcel;
  }

  #deliver(message: HostMessage): void {
    const { widget } = this.#script;
    // Every custom widget has a frame, so each is spared the properties of all the others.
    if (widget && 'widgetJson' in message && message.id !== widget.id) return;
    this.#post(Array.isArray(message) ? message : { ...message });
  }

  #fileChanged({ path, bytes }: FileChange): void {
    const { main } = this.#session.project;
    if (this.#onServer || path === main || isHidden(path, main)) return;
    if (!isCode(path))
      return this.#post({ savoy: 'file', address: addressOf(path), file: bytes && assetOf(path, bytes) });
    clearTimeout(this.#reload);
    this.#reload = setTimeout(() => this.#load(), RELOAD_MS);
  }

  #post(message: ToFrame | HostMessage): void {
    this.#frame?.contentWindow?.postMessage(message, '*');
  }

  #fault(text: string): void {
    if (this.#faults.has(text) || this.#faults.size >= MAX_FAULTS) return;
    this.#faults.add(text);
    this.#session.notify('error', text.slice(0, MAX_FAULT_LENGTH));
  }
}
