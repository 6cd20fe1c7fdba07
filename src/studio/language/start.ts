import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { Studio } from '../api.ts';
import { csoundInUse } from '../engine/in-use.ts';
import { Checker } from './checker.ts';
import { completion } from './completion.ts';
import { help } from './help.ts';
import { Knowledge } from './knowledge.ts';
import { describeOpcodes } from './opcodes.ts';
import { swatches } from './swatches.ts';

/** Starts checking the studio's text, and gives what makes the editor's extension for a file. */
export function startLanguage(studio: Studio): (path: string) => Extension {
  const knowledge = new Knowledge({
    project: () => studio.project,
    instrument: () => studio.instrument.model,
    widgets: () => studio.instrument.controls.declared,
    text: (path) => studio.documents.text(path),
    csound: () => csoundInUse(studio),
    opcodes: async (csound) => describeOpcodes(await studio.instrument.csound.opcodes({ csound })),
  });
  studio.on('instrument', () => knowledge.changes.emit());
  new Checker(studio, knowledge);
  const getReady = EditorView.domEventObservers({ focus: () => void knowledge.engineOpcodes() });
  // The editor may have been given the focus while this was loading.
  if (document.activeElement?.closest('.cm-editor')) void knowledge.engineOpcodes();
  return (path) => [completion(path, knowledge), help(path, knowledge), swatches(path, knowledge), getReady];
}
