/** The opcodes that only Cabbage 2 has, and the channels and polling that its instruments rely on. */

import type { Family, Run } from '../../opcode-api/family.ts';
import { cabbageRun } from '../cabbage/context.ts';
import { defineChanged } from './changed.ts';
import { defineChannelState } from './channel-state.ts';
import { EditorOpening } from './editor-opening.ts';
import { defineFileOpcodes } from './files.ts';
import { defineHeldNotes } from './held-notes.ts';
import { startHostChannels } from './host-channels.ts';
import { defineMidiFile } from './midi-file.ts';
import { Poller } from './poller.ts';
import { defineProfiler } from './profiler.ts';
import { defineStateData } from './state-data.ts';
import { defineStringOpcodes } from './strings.ts';
import { defineWidgetOpcodes } from './widgets.ts';

const NO_WEB_VIEW = 'there is no webview widget, so nothing is sent';

/** Opcodes that have nothing to talk to here. They compile and say so, and the rest of the instrument plays. */
const UNSUPPORTED: [name: string, outputs: string, inputs: string[], reason: string][] = [
  ['cabbageWebSend', '', ['SSi', 'kSSk', 'SSa', 'kSSa', 'SSS', 'kSSS'], NO_WEB_VIEW],
  ['cabbageWebSendArray', '', ['SSi[]', 'kSSk[]'], NO_WEB_VIEW],
  ['cabbageWebSendTable', '', ['SSi', 'kSSi'], NO_WEB_VIEW],
  ['cabbageBluetooth', 'k', ['SS'], 'it gives 0'],
];

function defineUnsupported(run: Run): void {
  for (const [name, outputs, forms, reason] of UNSUPPORTED) {
    const message = `${name} is not supported: ${reason}`;
    for (const inputs of forms) {
      run.opcodes.define({ name, outputs, inputs, init: (call) => run.report('warning', message, call) });
    }
  }
}

const cabbage2: Family = (run) => {
  const cabbage = cabbageRun(run);
  const widgets = cabbage.live;
  defineChanged(cabbage);
  defineWidgetOpcodes(cabbage);
  defineChannelState(run, widgets);
  defineFileOpcodes(run);
  defineStringOpcodes(run);
  defineMidiFile(run);
  defineHeldNotes(run);
  defineProfiler(run);
  defineUnsupported(run);
  const stateData = defineStateData(cabbage);

  const settings = run.spec.instrument.settings.cabbage2;
  if (!settings) return stateData;
  const poller = settings.guiRefresh > 0 ? new Poller(run, widgets, settings.guiRefresh) : undefined;
  const editor = new EditorOpening(cabbage);
  return {
    flush: stateData.flush,
    start() {
      stateData.start();
      startHostChannels(run);
      editor.start();
      poller?.start();
    },
    command(command) {
      stateData.command(command);
      editor.command(command);
      poller?.command(command);
    },
    automated: (channel, value) => poller?.know(channel, value),
    afterCycle() {
      if (!editor.isOpen) {
        const written = editor.open();
        poller?.hostWrote(written);
      }
      poller?.tick();
    },
  };
};

export default cabbage2;
