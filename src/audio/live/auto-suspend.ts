/** A resting context saves the battery, and lets the machine sleep. */
const REST_AFTER_MS = 60_000;
/** Starting a device takes a moment, which is no cause for a message. */
const GRACE_MS = 1_500;
const GESTURES = ['pointerdown', 'pointerup', 'keydown'];

const SUSPENDED = 'The browser has paused the sound. Click anywhere on the page to hear it.';
const NO_OUTPUT = 'Nothing is playing: the browser cannot open an audio output. Connect one, then reload the page.';
const RESUMED = 'The sound is on again';

/** Keeps an audio context running while sound is wanted, and says so when it will not run. */
export class AutoSuspend {
  readonly #context: AudioContext;
  readonly #mayRest: boolean;
  readonly #onNotice: (message: string) => void;
  readonly #listening = new AbortController();
  #wanted = false;
  #told = false;
  /** It was asked to start during a click, which every browser allows, and has not yet. */
  #permitted = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(context: AudioContext, mayRest: boolean, onNotice: (message: string) => void) {
    this.#context = context;
    this.#mayRest = mayRest;
    this.#onNotice = onNotice;
    const { signal } = this.#listening;
    context.addEventListener('statechange', () => this.#review(), { signal });
    for (const type of GESTURES) addEventListener(type, () => this.#wanted && this.wake(), { signal, capture: true });
    this.#review();
  }

  /** Call this in the task of the user's click: some browsers allow sound to start only there. */
  wake(): void {
    // Suspending holds the page for as long as the audio thread is busy, so the wait for a rest starts again.
    if (this.#context.state === 'running') return this.#review();
    if (this.#context.state === 'closed') return;
    this.#permitted ||= navigator.userActivation?.isActive ?? false;
    this.#context.resume().catch(() => undefined);
  }

  want(wanted: boolean): void {
    this.#wanted = wanted;
    this.#told = false;
    if (wanted) this.wake();
    this.#review();
  }

  dispose(): void {
    clearTimeout(this.#timer);
    this.#listening.abort();
  }

  #review(): void {
    const running = this.#context.state === 'running';
    clearTimeout(this.#timer);
    if (running && this.#told) this.#onNotice(RESUMED);
    if (running) this.#told = this.#permitted = false;
    if (running && !this.#wanted && this.#mayRest) {
      this.#timer = setTimeout(() => void this.#context.suspend(), REST_AFTER_MS);
    } else if (!running && this.#wanted && !this.#told) {
      this.#timer = setTimeout(() => {
        this.#told = true;
        this.#onNotice(this.#permitted ? NO_OUTPUT : SUSPENDED);
      }, GRACE_MS);
    }
  }
}
