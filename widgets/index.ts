/** Importing this defines every widget's element. */

export type { WidgetHost } from './base/host.ts';
export { CabbageWidget, tagOf } from './base/widget.ts';
