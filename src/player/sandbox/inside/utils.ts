/** Runs inside the frame, from its own source text, so it may use nothing but its arguments and the browser. */

import type { CabbageApi, VsCode } from '../../../bridge/api.ts';
import type { Range } from '../../../format/model.ts';

export type LiveRange = Range & { value?: number };

/** A custom widget's properties. Its class may leave out any of them. */
export interface ScriptProps {
  id?: string;
  channels?: { id?: string; event?: string; range?: LiveRange; stringValue?: string }[];
  [key: string]: unknown;
}

export interface ScriptWidget {
  props: ScriptProps;
  getInnerHTML?(): string;
  addEventListeners?(div: HTMLElement): void;
  addVsCodeEventListeners?(div: HTMLElement, vscode: VsCode): void;
  createCanvas?(): unknown;
  updateCanvas?(): void;
  canvas?: unknown;
}

interface ReactiveOptions {
  onPropertyChange?: (change: { key: string; value: unknown; oldValue: unknown; path: string }) => void;
  /** Keys, patterns, or prefixes that end in `*`. All keys when absent. */
  watchKeys?: (string | RegExp)[] | null;
  /** "set" reports an assignment even when it changes nothing. */
  mode?: 'change' | 'set';
}

/** The helpers that custom widgets import from Cabbage's `utils.js`. */
export interface CabbageUtils {
  getWidgetDivId(props: ScriptProps): string;
  getWidgetDiv(propsOrId: ScriptProps | string): HTMLElement | null;
  getChannelId(props: ScriptProps, index?: number): string;
  getChannelRange(props: ScriptProps, index?: number): LiveRange;
  updateInnerHTML(props: ScriptProps | string, widget: ScriptWidget): void;
  handleMouseDown(event: MouseEvent, props: ScriptProps, index?: number, vscode?: VsCode): void;
  createReactiveProps(widget: ScriptWidget, props: ScriptProps, options?: ReactiveOptions): ScriptProps;
}

export function createUtils(cabbage: CabbageApi): CabbageUtils {
  const utils: CabbageUtils = {
    getWidgetDivId: (props) => props.id || utils.getChannelId(props),
    getWidgetDiv: (from) => document.getElementById(typeof from === 'string' ? from : utils.getWidgetDivId(from)),
    getChannelId: (props, index = 0) => props.channels?.[index]?.id ?? props.id ?? '',
    getChannelRange: (props, index = 0) =>
      props.channels?.[index]?.range ?? { min: 0, max: 1, defaultValue: 0, skew: 1, increment: 0.001 },

    updateInnerHTML(props, widget) {
      const div = utils.getWidgetDiv(props);
      if (div && widget.getInnerHTML) div.innerHTML = widget.getInnerHTML();
    },

    handleMouseDown(event, props, _index, vscode) {
      const box = (utils.getWidgetDiv(props) ?? document.documentElement).getBoundingClientRect();
      const send = (name: string, share: (range: LiveRange) => number): void =>
        props.channels?.forEach((channel, index) => {
          if ((channel.event ?? 'valueChanged') !== name) return;
          const range = utils.getChannelRange(props, index);
          const value = range.min + (range.max - range.min) * Math.min(1, Math.max(0, share(range)));
          cabbage.sendControlData({ channel: utils.getChannelId(props, index), value }, vscode);
        });
      const press = `mousePress${['Left', 'Middle', 'Right'][event.button]}`;
      const drag = ({ clientX, clientY }: MouseEvent): void => {
        send('mouseDragX', () => (clientX - box.left) / box.width);
        send('mouseDragY', () => (clientY - box.top) / box.height);
      };
      const held = new AbortController();
      const release = (): void => {
        held.abort();
        send(press, () => 0);
      };
      send(press, () => 1);
      send('valueChanged', (range) => Number((range.value ?? range.defaultValue) !== range.max));
      drag(event);
      addEventListener('pointermove', drag, { signal: held.signal });
      for (const end of ['pointerup', 'pointercancel']) addEventListener(end, release, { signal: held.signal });
    },

    createReactiveProps(_widget, props, { onPropertyChange, watchKeys, mode } = {}) {
      const matches = (key: string, pattern: string | RegExp): boolean => {
        if (pattern instanceof RegExp) return pattern.test(key);
        return pattern.endsWith('*') ? key.startsWith(pattern.slice(0, -1)) : key === pattern;
      };
      return new Proxy(props, {
        set(target, name, value: unknown) {
          const key = String(name);
          const oldValue = target[key];
          target[key] = value;
          const watched = watchKeys?.some((pattern) => matches(key, pattern)) ?? true;
          if (watched && (mode === 'set' || value !== oldValue))
            onPropertyChange?.({ key, value, oldValue, path: key });
          return true;
        },
      });
    },
  };
  return utils;
}
