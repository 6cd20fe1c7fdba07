import type { CabbageApi } from '../../src/bridge/api.ts';
import type { Unsubscribe } from '../../src/format/emitter.ts';
import type { Action } from '../../src/format/interface/runtime-model.ts';
import type { LabelText } from '../../src/state/label-text.ts';

/** The name under which {@link HostModel.watch} tells that `can` or `playing` may have changed. */
export const ABILITY = '';

/** The host's actions and values, for buttons and labels. */
export interface HostModel {
  readonly playing?: boolean;
  /** `anchor` is where a menu opens, and `parameter` the channel that the action is about. */
  act(action: Action, anchor: HTMLElement, parameter: string): void;
  /** False while it would do nothing, as "undo" with nothing to undo. */
  can(action: Action): boolean;
  fill(text: string, parameter: string, format: string): LabelText;
  /** Calls back when one of these channels or widgets changes or, with no names, when `can` may have. */
  watch(names: readonly string[], changed: () => void): Unsubscribe;
}

/** The canvas that draws a form's moving parts while many widgets move. */
export interface Motion<Widget> {
  /** Notes that a widget's values have changed, and says whether the canvas will show that. */
  moved(widget: Widget): boolean;
  /** Leaves a widget to draw itself. With `pause`, one that does so already is not taken on for a moment either. */
  release(widget: Widget, pause?: boolean): void;
}

/** What a widget gets from the player that holds it. */
export interface WidgetHost {
  readonly cabbage: CabbageApi;
  /** Absent where widgets are only drawn. */
  readonly model?: HostModel | undefined;
  /** Absent where a widget stands alone. */
  readonly motion?: Motion<HTMLElement> | undefined;
  /** How many screen pixels a form pixel covers, before the device's pixel ratio. */
  readonly scale: number;
  /** The CSS name of the form's font, once that has loaded. */
  readonly typeface?: string | undefined;
  /** The CSS name of a font file of the project, once that has loaded. Asking loads it, and widgets are then refreshed. */
  projectFont?(file: string): string | undefined;
  /** Whether a keyboard may take the typing keys now. By default it may, wherever the focus is. */
  mayType?(): boolean;
  /** An address for a picture named in a widget, or undefined when the project does not have it. */
  fileUrl(name: string): string | undefined;
  fileText(name: string): string | undefined;
  /** Adds dropped files or a folder to the project, as if they had been chosen for this channel's file button. */
  dropFiles(channel: string, transfer: DataTransfer): void;
  /** The instrument's sound, once it has been run. */
  output(): AudioNode | undefined;
}
