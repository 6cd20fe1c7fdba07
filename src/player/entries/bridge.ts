/** The package's `savoy-studio/bridge` export: the `Cabbage` object and its messages. */

export type { CabbageApi } from '../../bridge/api.ts';
export type {
  ControlData,
  FileDialogOptions,
  Gesture,
  HostMessage,
  HostMessageCallback,
  UiMessage,
} from '../../bridge/messages.ts';
export { Cabbage } from '../globals.ts';
