/** What a new project starts from. */

import { MemoryFiles, type Project } from '../format/files/files.ts';
import { encodeText } from '../format/files/text.ts';
import { fileStem } from './names.ts';
import { bell } from './templates/bell.ts';
import effect from './templates/effect.csd?raw';
import empty from './templates/empty.csd?raw';
import sampler from './templates/sampler.csd?raw';
import synth from './templates/synth.csd?raw';

export const TEMPLATES = {
  empty: { title: 'Empty', summary: 'A blank form and an instrument with nothing in it yet.', text: empty },
  synth: { title: 'Synth', summary: 'A sawtooth through a filter, played from the keys or MIDI.', text: synth },
  effect: { title: 'Effect', summary: 'A stereo echo on the audio input, with a test sound.', text: effect },
  sampler: { title: 'Sampler', summary: 'Any sound spread across the keys. It starts with a bell.', text: sampler },
};

export type TemplateId = keyof typeof TEMPLATES;

export function templateText(id: TemplateId, name: string): string {
  // A name must not be able to look like one of the file's tags.
  const quoted = JSON.stringify(name).replaceAll('<', '\\u003c');
  return TEMPLATES[id].text.replaceAll('"Untitled"', () => quoted);
}

export function fromTemplate(id: TemplateId, name: string): Project {
  const main = `${fileStem(name)}.csd`;
  const files = new MemoryFiles([[main, encodeText(templateText(id, name))]]);
  if (id === 'sampler') files.write('media/bell.wav', bell());
  return { main, files };
}
