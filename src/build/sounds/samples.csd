<CsoundSynthesizer>
<CsOptions>
; Makes the sounds of the multi-sample example: csound samples.csd
; Its sounds.db is what the Sounds panel makes when their three folders are dropped on it.
-n --format=flac -s -d -m0
</CsOptions>
<CsInstruments>
sr = 32000
ksmps = 16
nchnls = 1
0dbfs = 1
seed 3

opcode keep, 0, Sa
  Sname, aSound xin
  fout sprintf("../../../public/examples/multi-sample/sounds/%s.flac", Sname), -1, aSound * linseg:a(0, 0.0008, 1, p3 - 0.1008, 1, 0.1, 0)
endop

; p4 names the file and p5 is the note. p6 is how hard the tine is plucked, which differs from take to take.
instr Kalimba
  iHertz = mtof:i(p5)
  aTine = oscili(transeg:a(1, p3, -5, 0), iHertz) + oscili(transeg:a(0.12 * p6, p3, -9, 0), iHertz * 2)
  aRing = oscili(transeg:a(0.5 * p6, 0.25, -6, 0), iHertz * (5.4 + p6))
  aBox = butterbp(noise(2.5, 0) * transeg:a(1, 0.03, -5, 0), 260 + 200 * p6, 300)
  keep strcat("Kalimba/", strget(p4)), (aTine + aRing + aBox) * (0.25 + 0.25 * p6)
endin

instr Glass
  iHertz = mtof:i(p5)
  aBeat = oscili(0.6, iHertz - 0.7) + oscili(0.4, iHertz + 1.1)
  aRim = oscili(transeg:a(0.25, p3, -8, 0), iHertz * 3.01) + oscili(transeg:a(0.15, 0.4, -6, 0), iHertz * 5.2)
  keep strcat("Glass/", strget(p4)), (aBeat * transeg:a(1, p3, -3.5, 0) + aRim) * p6
endin

; A bubble's pitch rises as it dies, so a drop has no note.
instr Drop
  keep strcat("Drops/", strget(p4)), oscili(transeg:a(p6, p3, -9, 0), expon:a(p5, p3, p5 * 7))
endin
</CsInstruments>
<CsScore>
i "Kalimba" 0 1.6 "A2 soft" 45 0.4
i "Kalimba" 0 1.6 "A2 hard" 45 0.9
i "Kalimba" 0 1.5 "G3 soft" 55 0.45
i "Kalimba" 0 1.5 "G3 hard" 55 1
i "Kalimba" 0 1.3 "F4 soft" 65 0.4
i "Kalimba" 0 1.3 "F4 hard" 65 0.85
i "Kalimba" 0 1.1 "Eb5 soft" 75 0.35
i "Kalimba" 0 1.1 "Eb5 hard" 75 0.8
i "Glass" 0 2 "bowl" 55 0.55
i "Glass" 0 1.8 "goblet" 67 0.4
i "Glass" 0 1.5 "flute" 79 0.6
i "Drop" 0 0.3 "plop" 420 0.7
i "Drop" 0 0.25 "plip" 760 0.4
i "Drop" 0 0.2 "drip" 1150 0.55
</CsScore>
</CsoundSynthesizer>
