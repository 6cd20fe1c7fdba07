/** Opcodes that have nothing to talk to here. They compile and say so, and the rest of the instrument plays. */

import type { Run } from '../../opcode-api/family.ts';

const NO_WEB_VIEW = 'there is no webview widget, so nothing is sent';

const FORMS: [name: string, outputs: string, inputs: string[], reason: string][] = [
  ['cabbageWebSend', '', ['SSi', 'kSSk', 'SSa', 'kSSa', 'SSS', 'kSSS'], NO_WEB_VIEW],
  ['cabbageWebSendArray', '', ['SSi[]', 'kSSk[]'], NO_WEB_VIEW],
  ['cabbageWebSendTable', '', ['SSi', 'kSSi'], NO_WEB_VIEW],
  ['cabbageBluetooth', 'k', ['SS'], 'it gives 0'],
];

export function defineUnsupported(run: Run): void {
  for (const [name, outputs, forms, reason] of FORMS) {
    const message = `${name} is not supported: ${reason}`;
    for (const inputs of forms) {
      run.opcodes.define({ name, outputs, inputs, init: (call) => run.report('warning', message, call) });
    }
  }
}
