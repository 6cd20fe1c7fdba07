/** `window.Cabbage` and `window.hostMessageCallback`. With several players they speak for the one last loaded or run. */

import { createCabbage, type CabbageApi } from '../bridge/api.ts';
import type { Bridge, Connection } from '../bridge/bridge.ts';
import type { HostMessage, HostMessageCallback } from '../bridge/messages.ts';
import { Emitter } from '../format/emitter.ts';

declare global {
  interface Window {
    Cabbage: CabbageApi;
    /** Assign a function to hear the host's messages; the widgets go on hearing them too. */
    hostMessageCallback: HostMessageCallback;
    /** Where Cabbage's own script sends its messages. */
    sendMessageFromUI(message: unknown): void;
  }
}

interface Owner {
  bridge: Bridge;
  connection: Connection;
  showOnWidgets: HostMessageCallback;
}

const listeners = new Emitter<HostMessage>();
let owner: Owner | undefined;
let installed = false;
/** Above 0 while a message is on its way, when the widgets have had it already. */
let depth = 0;

const post = (message: unknown): void => owner?.connection.post(message);

/** Speaks for the player that was last loaded or run. It is also `window.Cabbage`, once there is one. */
export const Cabbage: CabbageApi = createCabbage(post, (listener) => listeners.subscribe(listener));

function within(action: () => void): void {
  depth++;
  try {
    action();
  } finally {
    depth--;
  }
}

/** Each callback gets a wrapper of its own, so that a script can chain to the one it replaced without recursing. */
function wrap(callback: unknown): HostMessageCallback {
  return (message) => {
    if (depth === 0) owner?.showOnWidgets(message);
    if (typeof callback === 'function') within(() => (callback as HostMessageCallback)(message));
  };
}

function install(): void {
  installed = true;
  let current = wrap(window.hostMessageCallback);
  const set = (callback: unknown): void => void (current = wrap(callback));
  // A script's own `function hostMessageCallback` cannot be redefined, and is simply called.
  Reflect.defineProperty(window, 'hostMessageCallback', { configurable: true, get: () => current, set });
  window.sendMessageFromUI = post;
  window.Cabbage = Cabbage;
}

function hear(message: HostMessage): void {
  listeners.emit(message);
  if (message.command === 'midiFromHost') {
    window.Cabbage.MidiMessageFromHost(message.statusByte, message.dataByte1, message.dataByte2);
  }
  if (typeof window.hostMessageCallback === 'function') within(() => window.hostMessageCallback(message));
}

export function claimGlobals(bridge: Bridge, showOnWidgets: HostMessageCallback): void {
  if (!installed) install();
  if (owner?.bridge === bridge) return;
  owner?.connection.close();
  owner = { bridge, connection: bridge.connect(hear), showOnWidgets };
}

export function releaseGlobals(bridge: Bridge): void {
  if (owner?.bridge === bridge) owner = undefined;
}
