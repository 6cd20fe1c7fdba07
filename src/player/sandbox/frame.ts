/** Makes the frames that users' scripts run in, and so decides what those scripts can reach. */

import { createCabbage } from '../../bridge/api.ts';
import { boot, type Parts } from './inside/boot.ts';
import { serveFiles } from './inside/files.ts';
import { guard } from './inside/guard.ts';
import { buildPage, supplyStorage, withdrawWebRtc } from './inside/page.ts';
import { createUtils } from './inside/utils.ts';
import { hostWidget } from './inside/widget.ts';

const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;

const PARTS: Parts = { createCabbage, createUtils, serveFiles, buildPage, supplyStorage, withdrawWebRtc, hostWidget };

function newFrame(title: string, sandbox: string, address: string): HTMLIFrameElement {
  const frame = document.createElement('iframe');
  frame.setAttribute('sandbox', sandbox);
  frame.referrerPolicy = 'no-referrer';
  frame.title = title;
  // A frame is opaque when its colour scheme differs from the page's.
  frame.style.cssText = 'position:absolute;inset:0;width:100%;height:100%;border:0;color-scheme:light';
  frame.src = address;
  return frame;
}

/** Never `http:` or `ws:`, which is how the local server is reached. */
function policy(hosts: readonly string[]): string {
  const web = hosts.map((host) => `https://${host} wss://${host}`).join(' ');
  return `default-src blob: data: 'unsafe-inline' 'unsafe-eval' ${web}; form-action 'none'`;
}

/**
 * A frame with no origin that reaches only `hosts`, around another that inherits this and waits for a parcel. Unlike
 * `srcdoc`, a `data:` page is not told the studio's address.
 */
export function projectFrame(title: string, hosts: readonly string[]): HTMLIFrameElement {
  const parts = Object.entries(PARTS).map(([name, part]) => `${name}:${String(part)}`);
  const inner = `<!doctype html><script>(${String(boot)})({${parts.join()}},address=>import(address))</script>`;
  const values = JSON.stringify([inner, title]).replaceAll('<', '\\u003c');
  const head = `<!doctype html><meta http-equiv="Content-Security-Policy" content="${policy(hosts)}">`;
  const page = `${head}<body><script>(${String(guard)})(...${values})</script>`;
  return newFrame(title, 'allow-scripts', `data:text/html;charset=utf-8,${encodeURIComponent(page)}`);
}

/** Whether an address is on this machine. */
export function isLocal(address: string): boolean {
  return URL.canParse(address) && LOOPBACK.test(new URL(address).hostname);
}

/** Whether a server's page is blocked unless it consents. An isolated page needs that when it cannot drop credentials. */
export function serverMustConsent(): boolean {
  return crossOriginIsolated && !('credentialless' in HTMLIFrameElement.prototype);
}

/** A frame that shows an interface from a web server. Throws, with the reason, when the address is refused. */
export function serverFrame(title: string, address: string): HTMLIFrameElement {
  if (!URL.canParse(address)) throw new Error(`"${address}" is not a web address`);
  const { origin, port } = new URL(address);
  const local = isLocal(address);
  if (origin === location.origin || (local && LOOPBACK.test(location.hostname) && port === location.port)) {
    throw new Error(`"${address}" is the address of Savoy itself`);
  }
  // A development server refuses its modules to a page with no origin, so one on this machine keeps its own.
  const frame = newFrame(title, local ? 'allow-scripts allow-same-origin' : 'allow-scripts', address);
  frame.toggleAttribute('credentialless', true);
  return frame;
}
