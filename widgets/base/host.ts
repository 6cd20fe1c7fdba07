import type { CabbageApi } from '../../src/bridge/api.ts';

/** What a widget gets from the player that holds it. */
export interface WidgetHost {
  readonly cabbage: CabbageApi;
  /** How many screen pixels a form pixel covers, before the device's pixel ratio. */
  readonly scale: number;
  /** An address for a picture named in a widget, or undefined when the project does not have it. */
  fileUrl(name: string): string | undefined;
  fileText(name: string): string | undefined;
  /** Adds dropped files or a folder to the project, as if they had been chosen for this channel's file button. */
  dropFiles(channel: string, transfer: DataTransfer): void;
  /** The instrument's sound, once it has been run. */
  output(): AudioNode | undefined;
}
