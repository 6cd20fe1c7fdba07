/** A Worker that makes one render and is then ended. */

import { render, type RenderOptions, type RenderResult } from '../../bridge/render.ts';
import { HttpGateway, type GatewayAddress } from '../../database/gateway/http-gateway.ts';
import type { EngineEvent } from '../../engine/protocol.ts';
import { EngineThread, type ThreadApi } from '../threads/engine-thread.ts';
import { notify, serve } from '../threads/remote.ts';

export interface RenderApi extends ThreadApi {
  render(main: string, options: RenderOptions, address?: GatewayAddress): Promise<RenderResult>;
}

export type RenderNotice = { event: EngineEvent } | { progress: [done: number, total: number] } | { busy: true };

const port = self as unknown as Worker;
/** The rest are for an interface, which a render has not got. */
const PASSED_ON: EngineEvent['type'][] = ['console', 'diagnostic', 'file', 'ended'];

class RenderWorker extends EngineThread implements RenderApi {
  render(main: string, options: RenderOptions, address?: GatewayAddress): Promise<RenderResult> {
    return render(this.module, { main, files: this.files }, options, {
      onEvent: (event) => PASSED_ON.includes(event.type) && notify<RenderNotice>(port, { event }),
      openGateway: address && (() => new HttpGateway(address).blocking()),
      onBusy: () => notify<RenderNotice>(port, { busy: true }),
      onProgress: (...progress) => notify<RenderNotice>(port, { progress }),
    });
  }
}

serve<RenderApi>(port, new RenderWorker(), (value) => {
  const { sound } = (value ?? {}) as Partial<RenderResult>;
  return sound?.channels.map(({ buffer }) => buffer as ArrayBuffer) ?? [];
});
