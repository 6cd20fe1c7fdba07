import { recall, remember } from './preferences.ts';

export type ThemeChoice = 'system' | 'dark' | 'light';

const LIGHT = '(prefers-color-scheme: light)';

/** Dark or light: the system's, unless the user chose. index.html does the same before the first paint. */
export class Theme {
  /** Only listened to: Chromium sends no event for a change that has already been read from the same object. */
  readonly #system = matchMedia(LIGHT);
  readonly #changed: () => void;
  #choice = recall<{ choice: ThemeChoice }>('theme', { choice: 'system' }).choice;

  constructor(changed: () => void) {
    this.#changed = changed;
    this.#system.addEventListener('change', () => this.#apply());
    document.documentElement.dataset.theme = this.current;
  }

  get choice(): ThemeChoice {
    return this.#choice;
  }

  get current(): 'dark' | 'light' {
    if (this.#choice === 'dark' || this.#choice === 'light') return this.#choice;
    return matchMedia(LIGHT).matches ? 'light' : 'dark';
  }

  choose(choice: ThemeChoice): void {
    this.#choice = choice;
    remember('theme', { choice });
    this.#apply();
  }

  #apply(): void {
    document.documentElement.dataset.theme = this.current;
    this.#changed();
  }
}
