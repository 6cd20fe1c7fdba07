import type { Run } from '../../opcode-api/family.ts';

/** `alwayson` is a held note that starts at once. */
export function defineAlwaysOn({ opcodes, csound }: Run): void {
  for (const inputs of ['im', 'Sm']) {
    opcodes.define({
      name: 'alwayson',
      outputs: '',
      inputs,
      init(call) {
        const [instrument, ...fields] = Array.from({ length: call.inputCount }, (_, input) => call.value(input));
        if (!/^[\w.]+$/.test(String(instrument))) throw new Error(`there is no instrument "${instrument}"`);
        csound.schedule(`i ${JSON.stringify(instrument)} 0 -1 ${fields.join(' ')}\n`);
      },
    });
  }
}
