import { messageOf } from '../../format/diagnostic.ts';
import type { Session } from '../session.ts';
import type { Sandbox, Script } from './sandbox.ts';

/** Holds at most one sandbox. Few instruments bring scripts, so the sandbox's code is fetched on first use. */
export class SandboxSlot {
  readonly #container: ParentNode;
  #wanted: { session: Session; key: string } | undefined;
  #sandbox: Sandbox | undefined;

  constructor(container: ParentNode) {
    this.#container = container;
  }

  /** Runs a script, unless it is running already. */
  show(session: Session, script: Script): void {
    const key = JSON.stringify([script.entry, script.widget]);
    if (this.#wanted?.session === session && this.#wanted.key === key) return;
    this.clear();
    const wanted = (this.#wanted = { session, key });
    import('./sandbox.ts').then(
      ({ Sandbox }) => {
        if (this.#wanted === wanted) this.#sandbox = new Sandbox(session, script, this.#container);
      },
      (error: unknown) => session.notify('error', `${script.entry} could not be started: ${messageOf(error)}`),
    );
  }

  clear(): void {
    this.#sandbox?.dispose();
    this.#sandbox = this.#wanted = undefined;
  }
}
