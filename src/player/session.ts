import { previewInBrowser } from '../audio/offline/browser-decoder.ts';
import { HeadlessSession, type RunningText } from '../bridge/headless-session.ts';
import { hasErrors } from '../format/diagnostic.ts';
import type { Unsubscribe } from '../format/emitter.ts';
import type { Project } from '../format/files/files.ts';
import type { Engines } from './engines.ts';
import { FileChooser } from './file-chooser.ts';
import { askSavePath } from './legacy/saving.ts';
import { Media } from './media.ts';
import { RuntimeModel } from './model/runtime-model.ts';
import { openLink } from './open-link.ts';
import { wireDevices } from './playing/wiring.ts';

export type { PlayState, SessionEvent } from '../bridge/headless-session.ts';

/** How long a browser counts a click as recent. */
const ACTIVATION_MS = 5000;

/** One open project in a page: it adds the devices, the file chooser, the pictures and the host's actions. */
export class Session extends HeadlessSession {
  readonly model: RuntimeModel;
  readonly media: Media;
  readonly chooser: FileChooser;
  readonly engines: Engines;
  readonly #subscriptions: Unsubscribe[];
  #stoppedAt = -Infinity;
  #isDisposed = false;

  constructor(project: Project, engines: Engines) {
    const media = new Media(project);
    const chooser = new FileChooser(project, {
      decodeSound: (bytes, name) => engines.offline.decodeSound(bytes, name),
      notify: (severity, message) => this.notify(severity, message),
    });
    // Before the bridge hears of a change, and reads the file again.
    const unfollow = project.files.changes.subscribe(({ path }) => media.forget(path));
    super(project, engines.live, {
      chooseFile: (channel, choice) =>
        choice.mode === 'save' ? askSavePath(project, choice.filters) : chooser.choose(channel, choice),
      open: (url, file) => openLink(url, file, media),
      previewSound: previewInBrowser,
      readSound: async (name) => engines.offline.decodeSound(media.needed(name), name),
    });
    this.engines = engines;
    engines.prepare(this.instrument, () => this.#nextText());
    this.media = media;
    media.mayFetch = (address) => this.#isSafeToFetch(address);
    media.fitsSvg = () => this.instrument.settings.cabbage2 !== undefined;
    this.chooser = chooser;
    this.model = new RuntimeModel(this);
    this.#subscriptions = [
      unfollow,
      wireDevices(this),
      project.files.changes.subscribe(() => engines.live.textChanged()),
    ];
  }

  override stop(): Promise<void> {
    this.#stoppedAt = performance.now();
    return super.stop();
  }

  /** Ends the notes on the MIDI output too. */
  override panic(): void {
    super.panic();
    this.engines.midi.silenceOutput(true);
  }

  override async dispose(): Promise<void> {
    this.#isDisposed = true;
    this.media.dispose();
    this.model.dispose();
    await super.dispose();
    for (const unsubscribe of this.#subscriptions) unsubscribe();
  }

  protected override runEnded(): void {
    this.engines.midi.silenceOutput();
  }

  #nextText(): RunningText | undefined {
    return this.#isDisposed || hasErrors(this.instrument.diagnostics) ? undefined : this.textOf(this.instrument);
  }

  /** A script could put data into a picture's address, so where there is one the address must be as written. */
  #isSafeToFetch(address: string): boolean {
    const { customInterface, customWidgets, text } = this.instrument;
    if (customInterface === undefined && Object.keys(customWidgets).length === 0) return true;
    const quoted = JSON.stringify(address);
    return text.includes(quoted) || this.store.declared.some(({ props }) => JSON.stringify(props).includes(quoted));
  }

  /** A script starts the sound only in answer to a click or a key, and never to the one that pressed Stop. */
  protected override scriptMayStart(): boolean {
    return navigator.userActivation.isActive && performance.now() - this.#stoppedAt > ACTIVATION_MS;
  }
}
