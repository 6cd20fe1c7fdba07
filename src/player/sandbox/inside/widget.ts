/** Runs inside the frame, from its own source text, so it may use nothing but its arguments and the browser. */

import type { HostMessage } from '../../../bridge/messages.ts';
import type { JsonObject } from '../../../format/json/json.ts';
import type { ChannelValue } from '../../../format/model.ts';
import type { FromFrame } from '../parcel.ts';
import type { ScriptProps, ScriptWidget } from './utils.ts';

export interface HostedWidget {
  hear(message: HostMessage): void;
  /** Shows a channel's value, unless the widget has it already. */
  show(channel: string, value: ChannelValue): void;
}

/** Makes the widget that a module exports, and keeps its properties and its picture up to date. */
export function hostWidget(
  module: Record<string, unknown>,
  { id, type }: { id: string; type: string },
  tell: (message: FromFrame) => void,
): HostedWidget {
  const name = type.charAt(0).toUpperCase() + type.slice(1);
  const Class = (module[name] ?? module.default) as (new () => ScriptWidget) | undefined;
  if (typeof Class !== 'function') throw new Error(`it exports no class named ${name}`);
  const widget = new Class();
  widget.props ??= {};
  tell({ savoy: 'defaults', props: JSON.parse(JSON.stringify(widget.props)) as JsonObject });

  const div = Object.assign(document.createElement('div'), { id, className: type });
  div.style.cssText = 'position:absolute;inset:0';
  let waiting = false;
  const draw = (): void => {
    waiting = false;
    if (widget.updateCanvas) widget.updateCanvas();
    else div.innerHTML = widget.getInnerHTML?.() ?? '';
  };
  const redraw = (): void => {
    if (!waiting && div.isConnected) queueMicrotask(draw);
    waiting = div.isConnected;
  };
  const insert = (): void => {
    document.getElementById('MainForm')!.append(div);
    div.innerHTML = widget.getInnerHTML?.() ?? '';
    const made = widget.createCanvas?.();
    const canvas = made instanceof Node ? made : widget.canvas;
    if (canvas instanceof Node && !canvas.isConnected) div.append(canvas);
    if (widget.addEventListeners) widget.addEventListeners(div);
    else widget.addVsCodeEventListeners?.(div, null);
    widget.updateCanvas?.();
  };

  const isGroup = (value: unknown): value is Record<string, unknown> => value?.constructor === Object;
  const merged = (below: unknown, above: unknown): unknown => {
    if (!isGroup(below) || !isGroup(above)) return above;
    const entries = Object.entries(above).map(([key, value]) => [key, merged(below[key], value)] as const);
    return { ...below, ...Object.fromEntries(entries) };
  };
  const update = (json: string): void => {
    // Whole top-level keys are assigned, since those are what a reactive proxy reports.
    for (const [key, value] of Object.entries(JSON.parse(json) as ScriptProps)) {
      const next = merged(widget.props[key], value);
      if (JSON.stringify(next) !== JSON.stringify(widget.props[key])) widget.props[key] = next;
    }
    if (div.isConnected) redraw();
    else insert();
  };

  const show = (channel: string, value: ChannelValue): void => {
    const own = widget.props.channels?.find((each) => each.id === channel);
    if (!own || value === (typeof value === 'string' ? own.stringValue : own.range?.value)) return;
    if (typeof value === 'string') own.stringValue = value;
    else if (own.range) own.range.value = value;
    redraw();
  };

  return {
    show,
    hear(message) {
      if (message.command === 'parameterChange' || message.command === 'channelDataUpdate') {
        show(message.channel, message.value);
      } else if (message.command === 'widgetUpdate') {
        if ('value' in message) show(message.id, message.value);
        else if (message.id === id) update(message.widgetJson);
      }
    },
  };
}
