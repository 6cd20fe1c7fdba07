/** Runs inside the frame, from its own source text, so it may use nothing but its arguments and the browser. */

import type { createCabbage } from '../../../bridge/api.ts';
import type { ControlData, HostMessage, HostMessageCallback } from '../../../bridge/messages.ts';
import type { FromFrame, Parcel, ToFrame } from '../parcel.ts';
import type { FrameFiles, serveFiles } from './files.ts';
import type { buildPage, supplyStorage, withdrawWebRtc } from './page.ts';
import type { createUtils } from './utils.ts';
import type { HostedWidget, hostWidget } from './widget.ts';

export interface Parts {
  createCabbage: typeof createCabbage;
  createUtils: typeof createUtils;
  serveFiles: typeof serveFiles;
  buildPage: typeof buildPage;
  supplyStorage: typeof supplyStorage;
  withdrawWebRtc: typeof withdrawWebRtc;
  hostWidget: typeof hostWidget;
}

/** Asks the host for a parcel, becomes its page, and joins that page to the bridge. */
export function boot(parts: Parts, importModule: (address: string) => Promise<Record<string, unknown>>): void {
  const host = parent;
  const listeners = new Set<HostMessageCallback>();
  let files: FrameFiles | undefined;
  let widget: HostedWidget | undefined;
  let askedForWidgets = false;

  const tell = (message: FromFrame): void => host.postMessage(message, '*');
  const post = (message: unknown): void => {
    const sent = (typeof message === 'string' ? JSON.parse(message) : message) as { command?: string } & ControlData;
    askedForWidgets ||= /^(cabbageI|i)sReadyToLoad$/.test(String(sent.command));
    host.postMessage(sent, '*');
    // The bridge does not echo a script's own change, so the widget is shown it here.
    if (sent.command === 'controlData') queueMicrotask(() => widget?.show(sent.channel, sent.value));
  };
  const cabbage = parts.createCabbage(post, (listener) => {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  });
  const utils = parts.createUtils(cabbage);

  const report = (error: unknown, url?: string, line?: number): void => {
    const place = /(blob:[^\s)]+):(\d+):\d+/.exec(error instanceof Error ? (error.stack ?? '') : '');
    const address = files?.original(place?.[1] ?? url ?? '');
    const message = error instanceof Error ? error.message : String(error);
    tell({ savoy: 'fault', message, address, line: place ? Number(place[2]) : line });
  };

  const hear = (event: MessageEvent<ToFrame | HostMessage>): void => {
    if (event.source !== host) return;
    const { data } = event;
    if ('savoy' in data) {
      event.stopImmediatePropagation();
      if (data.savoy === 'start') start(data.parcel);
      else files?.replace(data.address, data.file);
      return;
    }
    widget?.hear(data);
    for (const listener of listeners) listener(data);
    if (data.command === 'midiFromHost') cabbage.MidiMessageFromHost(data.statusByte, data.dataByte1, data.dataByte2);
    if (typeof window.hostMessageCallback !== 'function') return;
    // Cabbage's own script listens both ways, and must hear each message once.
    event.stopImmediatePropagation();
    window.hostMessageCallback(data);
  };

  /** The frame must stay on its page, so the host opens links. */
  const follow = (event: MouseEvent): void => {
    const name = (event.target as Element).closest?.('a[href]')?.getAttribute('href');
    if (event.defaultPrevented || !name || name.startsWith('javascript:')) return;
    event.preventDefault();
    const address = files?.find(name);
    if (name.startsWith('#')) document.getElementById(name.slice(1))?.scrollIntoView();
    else if (address) cabbage.openUrl(null, '', `/project${decodeURIComponent(new URL(address).pathname)}`);
    else cabbage.openUrl(null, name);
  };

  const loaded = async ({ widget: wanted }: Parcel): Promise<void> => {
    if (wanted) widget = parts.hostWidget(await importModule(wanted.module), wanted, tell);
    if (wanted || !askedForWidgets) cabbage.isReadyToLoad();
  };

  const start = (parcel: Parcel): void => {
    const served = (files = parts.serveFiles(parcel.files, parcel.base));
    Object.assign(window, {
      Cabbage: cabbage,
      CabbageUtils: utils,
      sendMessageFromUI: post,
      savoyCabbage: cabbage,
      savoyUtils: utils,
      savoyResolve: (from: string, name: unknown) => served.find(String(name), from) ?? name,
    });
    parts.supplyStorage();
    parts.withdrawWebRtc();
    const page = parts.buildPage(parcel, served);
    // Opening the document removes every listener, so they are added after it.
    document.open();
    listen();
    addEventListener('click', follow);
    addEventListener('load', () => void loaded(parcel).catch(report), { once: true });
    document.write(page);
    document.close();
  };

  const listen = (): void => {
    addEventListener('message', hear);
    addEventListener('error', (event) => report(event.error ?? event.message, event.filename, event.lineno));
    addEventListener('securitypolicyviolation', (event) => tell({ savoy: 'blocked', address: event.blockedURI }));
    addEventListener('unhandledrejection', (event) => report(event.reason));
  };
  listen();
  tell({ savoy: 'waiting' });
}
