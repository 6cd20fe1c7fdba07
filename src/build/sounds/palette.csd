<CsoundSynthesizer>
<CsOptions>
; Makes the mosaic's sound: csound palette.csd
-o ../../../public/examples/mosaic/media/palette.flac --format=flac -s -d -m0
</CsOptions>
<CsInstruments>
sr = 32000
ksmps = 16
nchnls = 1
0dbfs = 1
seed 5
gaMix init 0

; In every voice, p4 is the strength and p5 a note of A minor pentatonic, so that any two grains agree.
instr Drum
  gaMix += tanh(oscili(transeg:a(1.6, p3, -4, 0), mtof:i(p5) * expseg:a(2, 0.03, 1, 1, 1))) * p4
endin

instr Wood
  iHertz = mtof:i(p5)
  aBar = oscili(transeg:a(1, p3, -5, 0), iHertz) + oscili(transeg:a(0.5, p3, -14, 0), iHertz * 4)
  gaMix += (aBar + noise(0.3, 0.5) * transeg:a(1, 0.01, -4, 0)) * linseg:a(0, 0.001, p4 * 0.6)
endin

; A vowel that opens from "oo" to "ah".
instr Voice
  aBuzz = vco2(1, mtof:i(p5) * cent(oscili:k(9, 5.5)))
  aVowel = resonz(aBuzz, expon:k(330, p3, 780), 90, 1) + resonz(aBuzz, expon:k(800, p3, 1250), 120, 1) * 0.6
  gaMix += (aVowel + resonz(aBuzz, 2700, 200, 1) * 0.4) * linen:a(p4 * 1.5, 0.05, p3, 0.2)
endin

instr Glass
  aFall = transeg:a(1, p3, -4, 0)
  gaMix += foscili(p4 * 0.6, mtof:i(p5), 1, 5, k(aFall) * 1.4) * aFall * linseg:a(0, 0.002, 1)
endin

instr Shaker
  gaMix += butterbp(noise(p4, 0), mtof:i(p5), mtof:i(p5) * 0.9) * transeg:a(0, 0.008, 0, 1.6, p3 - 0.008, -4, 0)
endin

instr Mix
  out tanh(gaMix) * linseg:a(1, p3 - 0.05, 1, 0.05, 0)
  clear gaMix
endin
</CsInstruments>
<CsScore>
i "Mix" 0 10
i "Drum" 0 0.6 0.9 33
i "Drum" 0.55 0.45 0.7 40
i "Drum" 0.95 0.4 0.6 45
i "Wood" 1.35 0.45 0.9 52
i "Wood" 1.7 0.45 0.7 57
i "Wood" 2.05 0.45 0.9 60
i "Wood" 2.4 0.4 0.6 64
i "Wood" 2.75 0.4 0.9 69
i "Wood" 3.1 0.4 0.7 74
i "Voice" 3.5 0.85 0.7 45
i "Voice" 4.3 0.8 0.6 52
i "Voice" 5.05 0.85 0.5 57
i "Glass" 5.9 0.7 0.8 67
i "Glass" 6.4 0.7 0.6 72
i "Glass" 6.9 0.7 0.8 76
i "Glass" 7.4 0.8 0.6 81
i "Shaker" 8.2 0.45 1.1 88
i "Shaker" 8.65 0.4 0.8 100
i "Shaker" 9.05 0.4 0.5 112
i "Shaker" 9.45 0.5 0.35 120
</CsScore>
</CsoundSynthesizer>
