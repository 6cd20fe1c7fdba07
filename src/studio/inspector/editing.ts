import type { Project } from '../../format/files/files.ts';
import type { Json } from '../../format/json/json.ts';
import type { Property } from './property.ts';

/** What a control needs from the inspector. */
export interface Editing {
  readonly project: Project;
  /** Sets a value, or with undefined resets it. What is thrown on the way is shown under the property's row. */
  commit(property: Property, value: () => Json | undefined | Promise<Json | undefined>, merge?: unknown): void;
}

const gestures = new WeakMap<EventTarget, object>();

/** The undo key of a run of input in one control, such as typing a word or sweeping a colour picker. */
export function runOf({ target }: Event): object {
  if (!gestures.has(target!)) gestures.set(target!, {});
  return gestures.get(target!)!;
}

export function endRun({ target }: Event): void {
  gestures.delete(target!);
}

export function textOf({ target }: Event): string {
  return (target as HTMLInputElement).value;
}
