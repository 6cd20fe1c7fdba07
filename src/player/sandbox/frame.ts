/** Makes the frames that users' scripts run in, and so decides what those scripts can reach. */

import { createCabbage } from '../../bridge/api.ts';
import { boot, type Parts } from './inside/boot.ts';
import { serveFiles } from './inside/files.ts';
import { buildPage, supplyStorage } from './inside/page.ts';
import { createUtils } from './inside/utils.ts';
import { hostWidget } from './inside/widget.ts';

/** No `http:` or `ws:`, which is how the local server is reached. */
const POLICY = "default-src blob: data: https: wss: 'unsafe-inline' 'unsafe-eval'; form-action 'none'";
const LOOPBACK = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;

const PARTS: Parts = { createCabbage, createUtils, serveFiles, buildPage, supplyStorage, hostWidget };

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

/** A frame with no origin, waiting for a parcel. Unlike `srcdoc`, a `data:` page is not told the studio's address. */
export function projectFrame(title: string): HTMLIFrameElement {
  const parts = Object.entries(PARTS).map(([name, part]) => `${name}:${String(part)}`);
  const script = `(${String(boot)})({${parts.join()}},address=>import(address))`;
  const page = `<!doctype html><meta http-equiv="Content-Security-Policy" content="${POLICY}"><script>${script}</script>`;
  return newFrame(title, 'allow-scripts', `data:text/html;charset=utf-8,${encodeURIComponent(page)}`);
}

/** Whether a server's page is blocked unless it consents. An isolated page needs that when it cannot drop credentials. */
export function serverMustConsent(): boolean {
  return crossOriginIsolated && !('credentialless' in HTMLIFrameElement.prototype);
}

/** A frame that shows an interface from a web server. Throws, with the reason, when the address is refused. */
export function serverFrame(title: string, address: string): HTMLIFrameElement {
  if (!URL.canParse(address)) throw new Error(`"${address}" is not a web address`);
  const { origin, hostname, port } = new URL(address);
  const local = LOOPBACK.test(hostname);
  if (origin === location.origin || (local && LOOPBACK.test(location.hostname) && port === location.port)) {
    throw new Error(`"${address}" is the address of Savoy itself`);
  }
  // A development server refuses its modules to a page with no origin, so one on this machine keeps its own.
  const frame = newFrame(title, local ? 'allow-scripts allow-same-origin' : 'allow-scripts', address);
  frame.toggleAttribute('credentialless', true);
  return frame;
}
