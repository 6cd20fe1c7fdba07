import { findLogins } from '../../format/csd/passwords.ts';

const MASK = '••••';
/** A shorter password is hidden only in quotation marks, since it could be any word or number that is printed. */
const DISTINCT_LENGTH = 4;

/** Keeps passwords out of what a run prints. Csound repeats a line of code when that fails to compile or to run. */
export class Secrets {
  readonly #sources: () => readonly string[];
  readonly #known = new Set<string>();
  #sourcesRead = 0;
  #pattern: RegExp | undefined;

  /** `sources` gives the code that has been read so far. */
  constructor(sources: () => readonly string[]) {
    this.#sources = sources;
  }

  add(secret: string): void {
    if (secret === '' || this.#known.has(secret)) return;
    const forms = [...this.#known.add(secret)]
      .sort((a, b) => b.length - a.length)
      .map((each) => {
        const literal = each.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
        if (each.length < DISTINCT_LENGTH) return `(?<=")${literal}(?=")`;
        return `${/^\w/.test(each) ? '\\b' : ''}${literal}${/\w$/.test(each) ? '\\b' : ''}`;
      });
    this.#pattern = new RegExp(forms.join('|'), 'g');
  }

  hide(text: string): string {
    const sources = this.#sources();
    if (sources.length > this.#sourcesRead) {
      this.#sourcesRead = sources.length;
      const logins = sources.flatMap((source) => findLogins(source, sources));
      for (const password of logins.flatMap(({ passwords }) => passwords)) this.add(password);
    }
    return this.#pattern ? text.replace(this.#pattern, MASK) : text;
  }
}
