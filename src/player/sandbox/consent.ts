/** Any request can carry data out in its address, so a script reaches the web only where the user has agreed. */

import { confirm } from '../ui/index.ts';

const STORED = 'savoy-script-hosts';
/** A host goes into the frames' policy as text, so nothing else may pass for one. */
const HOST = /^[a-z\d.-]+(:\d+)?$/;
const MAX_SHOWN_ADDRESS = 300;

function storedHosts(): string[] {
  try {
    return (sessionStorage.getItem(STORED) ?? '').split(' ').filter((host) => HOST.test(host));
  } catch {
    return [];
  }
}

const allowed = new Set(storedHosts());

/** The hosts that scripts may reach until this tab is closed. */
export function allowedHosts(): string[] {
  return [...allowed];
}

function allow(host: string): void {
  allowed.add(host);
  try {
    sessionStorage.setItem(STORED, allowedHosts().join(' '));
  } catch {
    // Where nothing can be stored, a reload asks again.
  }
}

/** The questions that one open instrument's scripts put to the user, one at a time. */
export class Consent {
  #last = Promise.resolve(true);
  /** A script could otherwise ask without end. */
  readonly #refused = new Set<'host' | 'link'>();

  /** Whether scripts may reach the host of an address. */
  toReach(address: string, script: string): Promise<boolean> {
    const host = URL.canParse(address) ? new URL(address).host : '';
    if (allowed.has(host) || !HOST.test(host)) return Promise.resolve(allowed.has(host));
    return this.#inTurn(async () => {
      const message =
        `“${script}” wants to reach ${host}. It could send this project’s files and settings there. ` +
        'Allowing it lasts until this tab is closed.';
      if (!allowed.has(host) && (await this.#ask('host', 'Let a script use the web?', message, 'Allow'))) allow(host);
      return allowed.has(host);
    });
  }

  /** Whether a script's link may be opened. */
  toOpen(address: string, script: string): Promise<boolean> {
    const { href } = new URL(address);
    const shown = href.length > MAX_SHOWN_ADDRESS ? `${href.slice(0, MAX_SHOWN_ADDRESS)}…` : href;
    return this.#inTurn(() => this.#ask('link', 'Open this link?', `“${script}” wants to open ${shown}`, 'Open'));
  }

  #inTurn(question: () => Promise<boolean>): Promise<boolean> {
    return (this.#last = this.#last.then(question));
  }

  /** Enter, which the user may be pressing for the script, refuses. */
  async #ask(kind: 'host' | 'link', title: string, message: string, verb: string): Promise<boolean> {
    if (this.#refused.has(kind)) return false;
    const agreed = await confirm({ title, message, confirm: verb, cancel: 'Block', danger: true });
    if (!agreed) this.#refused.add(kind);
    return agreed;
  }
}
