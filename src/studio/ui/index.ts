/** The parts that make every panel look and behave alike. */

import { unsafeCSS } from 'lit';
import sheet from '../../player/ui/controls.css?inline';

/** The classes of controls.css, for an element with a shadow root: `static styles = [controls, css`…`]`. */
export const controls = unsafeCSS(sheet);

export { prompt, showDialog } from '../../player/ui/dialogs.ts';
export { emptyState, icon, iconButton, singleClick } from '../../player/ui/icon.ts';
export { formatKeys, isTyping, matchesKeys, stepIndex } from '../../player/ui/keys.ts';
export { showMenu, type MenuItem } from '../../player/ui/menu.ts';
export { attempt, toast } from './toasts.ts';
export { download, formatSize, pickFiles } from './transfer.ts';
