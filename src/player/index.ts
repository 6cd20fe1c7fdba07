/** The package's entry for pages. Importing it defines `<savoy-player>`. */

export type { CabbageApi } from '../bridge/api.ts';
export type { ControlData, Gesture, HostMessage, HostMessageCallback, UiMessage } from '../bridge/messages.ts';
export { MemoryFiles, type Project } from '../format/files/files.ts';
export type { Snapshot } from '../format/files/snapshot.ts';
export { SavoyPlayer } from './player.ts';
export type { PlayState } from '../bridge/headless-session.ts';
