import type { Page } from '@playwright/test';

/** Stands in for the system's MIDI ports, which a test machine lacks: an input called Keys and an output called Synth. */
export async function fakeMidi(page: Page) {
  await page.addInitScript(() => {
    const port = (id, more = {}) =>
      Object.assign(new EventTarget(), { id, name: id, state: 'connected', open: async () => {}, ...more });
    const midi = (window.midi = { allowed: true, keys: port('Keys'), sent: [] });
    const synth = port('Synth', { send: (bytes) => midi.sent.push(bytes) });
    const ports = { inputs: new Map([['Keys', midi.keys]]), outputs: new Map([['Synth', synth]]) };
    navigator.requestMIDIAccess = async () => {
      if (!midi.allowed) throw new DOMException('', 'NotAllowedError');
      return Object.assign(new EventTarget(), ports);
    };
  });
  return {
    allow: (allowed: boolean) => page.evaluate((allowed) => (window.midi.allowed = allowed), allowed),
    play: (...data: number[]) =>
      page.evaluate((data) => window.midi.keys.dispatchEvent(Object.assign(new Event('midimessage'), { data })), data),
    sent: () => page.evaluate(() => window.midi.sent),
  };
}
