export type Unsubscribe = () => void;

/** A typed list of listeners that works in every host, with or without a DOM. */
export class Emitter<T> {
  #listeners: readonly ((event: T) => void)[] = [];

  subscribe(listener: (event: T) => void): Unsubscribe {
    this.#listeners = [...this.#listeners, listener];
    return () => {
      this.#listeners = this.#listeners.filter((other) => other !== listener);
    };
  }

  emit(event: T): void {
    for (const listener of this.#listeners) listener(event);
  }
}
