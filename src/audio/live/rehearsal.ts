/**
 * A browser compiles each function, of JavaScript and WebAssembly alike, as it is first called. Playing a moment of this
 * instrument to no one has that done before the first Run.
 */

import { MemoryFiles } from '../../format/files/files.ts';
import { encodeText } from '../../format/files/text.ts';
import { readInstrument } from '../../format/instrument.ts';
import type { Instrument } from '../../format/model.ts';

const TEXT = `<Cabbage>[{"type": "form"}, {"type": "rotarySlider", "channels": [{"id": "level"}]}]</Cabbage>
<CsoundSynthesizer>
<CsInstruments>
ksmps = 32
nchnls = 2
0dbfs = 1
giWave ftgen 1, 0, 256, 10, 1
giLine ftgen 2, 0, 256, 7, 0, 256, 1
opcode Tone, a, k
  kLevel xin
  xout poscil:a(kLevel, 220, 1) * linsegr:a(0, 0.01, 1, 0.01, 0)
endop
instr 1
  kLevel, kMoved cabbageGetValue "level"
  cabbageSet "level", "label.text", sprintf("%d", p1)
  cabbageSetValue "level", 0.5, kMoved
  schedule 2, 0, 0.005
endin
instr 2
  aTone Tone chnget:k("level") + 0.1
  outs aTone, aTone
endin
</CsInstruments>
<CsScore>
i 1 0 z
</CsScore>
</CsoundSynthesizer>`;

export function rehearsalInstrument(): Instrument {
  const main = 'rehearsal.csd';
  return readInstrument({ main, files: new MemoryFiles([[main, encodeText(TEXT)]]) });
}
