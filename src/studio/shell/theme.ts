import { recall, remember } from './preferences.ts';

export type ThemeChoice = 'system' | 'dark' | 'light';

/** Dark or light: the system's, unless the user chose. index.html does the same before the first paint. */
export class Theme {
  readonly #system = matchMedia('(prefers-color-scheme: light)');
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
    return this.#system.matches ? 'light' : 'dark';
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
