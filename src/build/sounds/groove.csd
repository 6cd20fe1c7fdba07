<CsoundSynthesizer>
<CsOptions>
; Makes the region sampler's sound: csound groove.csd
-o ../../../public/examples/region-sampler/media/groove.flac --format=flac -s -d -m0
</CsOptions>
<CsInstruments>
sr = 44100
ksmps = 10
nchnls = 2
0dbfs = 1
seed 7
gaLeft init 0
gaRight init 0
gaSend init 0

; In every instrument, p4 is the strength and p5 the note.
instr Kick
  aHit = tanh(oscili(transeg:a(1.7, p3, -5, 0), expseg:a(170, 0.035, 58, 0.4, 46))) * p4
  gaLeft += aHit
  gaRight += aHit
endin

instr Snare
  aHit = (butterbp(noise(0.9, 0), 3200, 5000) * transeg:a(1, p3, -7, 0) + oscili(transeg:a(0.6, 0.11, -4, 0), 192)) * p4
  gaLeft += aHit
  gaRight += aHit
  gaSend += aHit * 0.3
endin

instr Hat
  aHit = butterhp(noise(p4, 0), 7500) * transeg:a(1, p3, -6, 0)
  gaLeft += aHit * 0.6
  gaRight += aHit
endin

instr Bass
  aShape = linseg:a(0, 0.006, 1, p3 - 0.04, 0.6, 0.034, 0)
  aNote = foscili(p4, cpsmidinn(p5), 1, 1, transeg:k(1.8, 0.3, -4, 0.5)) * aShape
  gaLeft += aNote
  gaRight += aNote
endin

instr Tine
  aShape = transeg:a(0, 0.003, 0, 1, 2.4, -4, 0) * linseg:a(1, p3 - 0.08, 1, 0.08, 0)
  aBody = foscili(p4, cpsmidinn(p5), 1, 1, transeg:k(1.7, 1.2, -4, 0.3))
  aPing = oscili(transeg:a(p4 * 0.12, 0.2, -6, 0), cpsmidinn(p5) * 7)
  aLeft, aRight pan2 (aBody + aPing) * aShape, 0.5 + oscili:k(0.25, 3.2)
  gaLeft += aLeft
  gaRight += aRight
  gaSend += aBody * aShape * 0.3
endin

; p5 to p8 are the chord's notes, which are spread a little as a hand would.
instr Chord
  iNote = 0
  while iNote < 4 do
    schedule "Tine", iNote * 0.009, p3, p4, p(5 + iNote)
    iNote += 1
  od
endin

instr Mix
  aWetLeft, aWetRight reverbsc gaSend, gaSend, 0.72, 6500
  aEnd = linseg:a(1, p3 - 0.02, 1, 0.02, 0)
  outs tanh(butterhp(gaLeft + aWetLeft, 22)) * aEnd, tanh(butterhp(gaRight + aWetRight, 22)) * aEnd
  clear gaLeft, gaRight, gaSend
endin
</CsInstruments>
<CsScore>
t 0 92
i "Mix" 0 8
i "Chord" 0    1.4 0.12 53 57 60 64
i "Chord" 1.5  0.4 0.09 53 57 60 64
i "Chord" 2.55 1.2 0.11 53 57 59 64
i "Chord" 4    1.4 0.12 52 55 59 62
i "Chord" 5.5  0.4 0.09 52 55 59 62
i "Chord" 6.55 1.1 0.11 55 58 61 65
i "Tine" 3.3  0.3 0.12 69
i "Tine" 3.55 0.9 0.13 67
i "Tine" 7.3  0.3 0.12 70
i "Tine" 7.55 0.4 0.13 69
i "Bass" 0    1.1 0.24 38
i "Bass" 1.8  0.2 0.18 38
i "Bass" 2.55 0.9 0.24 31
i "Bass" 4    1.1 0.24 36
i "Bass" 5.8  0.2 0.18 36
i "Bass" 6.55 0.9 0.24 33
i "Kick" 0    0.6 0.6
i "Kick" 1.8  0.2 0.35
i "Kick" 2.55 0.5 0.55
i "Kick" 4    0.6 0.6
i "Kick" 5.8  0.2 0.35
i "Kick" 6.55 0.5 0.55
i "Snare" 1   0.4 0.6
i "Snare" 3   0.4 0.6
i "Snare" 5   0.4 0.6
i "Snare" 7   0.4 0.6
i "Snare" 7.8 0.2 0.2
{ 8 BEAT
i "Hat" $BEAT          0.12 0.16
i "Hat" [$BEAT + 0.55] 0.1  0.09
}
</CsScore>
</CsoundSynthesizer>
