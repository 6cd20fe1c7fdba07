/** The parts that make every panel look and behave alike. */

import { unsafeCSS } from 'lit';
import sheet from './controls.css?inline';

/** The classes of controls.css, for an element with a shadow root: `static styles = [controls, css`…`]`. */
export const controls = unsafeCSS(sheet);

export { confirm, prompt, showDialog } from './dialogs.ts';
export { emptyState, icon, iconButton } from './icon.ts';
export { formatKeys, isTyping, matchesKeys, stepIndex } from './keys.ts';
export { showMenu, type MenuItem } from './menu.ts';
export { attempt, toast } from './toasts.ts';
export { download, formatSize, pickFiles } from './transfer.ts';
