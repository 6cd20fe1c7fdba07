/** Runs in the outer frame, from its own source text, so it may use nothing but its arguments and the browser. */

import type { FromFrame } from '../parcel.ts';

/**
 * Holds the frame that a script runs in, and passes messages both ways. No policy of a page's own can stop it from
 * going to another address, but the `frame-src` of the page around it can.
 */
export function guard(page: string, title: string): void {
  const frame = Object.assign(document.createElement('iframe'), { title, srcdoc: page });
  frame.style.cssText = 'position:fixed;inset:0;width:100%;height:100%;border:0';
  addEventListener('message', ({ source, data }) => {
    if (source === parent) frame.contentWindow?.postMessage(data, '*');
    else if (source === frame.contentWindow) parent.postMessage(data, '*');
  });
  addEventListener('securitypolicyviolation', () => {
    const message = 'it tried to leave its page for another address, and was stopped';
    parent.postMessage({ savoy: 'fault', message } satisfies FromFrame, '*');
  });
  addEventListener('focus', () => frame.focus());
  document.body.append(frame);
}
