import { ENGINE_URLS } from '../audio/threads/thread-link.ts';
import { overlays } from '../player/ui/dialogs.ts';
import { offerLongPress } from '../player/ui/long-press.ts';
import type { Plugin, Studio } from './api.ts';
import { App } from './app.ts';
import engineUrl from './engine/studio-engine.ts?shared-worker';
import { addProjectCommands } from './projects/commands.ts';
import { protectProjects } from './projects/eviction.ts';
import { addBuiltIns } from './shell/built-in.ts';
import { mountShell } from './shell/shell.ts';
import { attempt, raiseToasts } from './ui/toasts.ts';

declare global {
  interface Window {
    /** For tests and the browser's console. It is set once the first project and the editor are on show. */
    studio?: Studio;
  }
}

// Much of the engine is the page's code too, which this script does not download again.
Object.assign(ENGINE_URLS, { worklet: engineUrl, worker: engineUrl, workerType: 'module' });
overlays.root = () => document.body;
overlays.modalChanged = raiseToasts;
overlays.attempt = attempt;
offerLongPress(document.body);

const app = new App();
addBuiltIns(app);
addProjectCommands(app);
protectProjects(app);
for (const plugin of Object.values(import.meta.glob<Plugin>('./*/plugin.ts', { eager: true, import: 'default' }))) {
  try {
    plugin(app);
  } catch (error) {
    reportError(error);
  }
}
mountShell(app, document.getElementById('studio')!);
raiseToasts();
void app.start().then(() => (window.studio = app));
