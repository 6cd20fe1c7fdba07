<CsoundSynthesizer>
<CsOptions>
; Makes the beat slicer's sound: csound break.csd
-o ../../../public/examples/beat-slicer/media/break.flac --format=flac -s -d -m0
</CsOptions>
<CsInstruments>
sr = 44100
ksmps = 10
nchnls = 1
0dbfs = 1
seed 11
gaDrums init 0

; In every drum, p4 is the strength. The stick's click is what an onset detector hears.
opcode stick, a, i
  iStrength xin
  xout noise(iStrength, 0) * transeg:a(1, 0.02, -6, 0)
endop

instr Kick
  gaDrums += tanh(oscili(transeg:a(1.9, p3, -4, 0), expseg:a(190, 0.03, 62, 0.4, 47))) * p4 + stick(p4 * 0.25)
endin

instr Snare
  aWires = butterhp(noise(0.8, 0.2), 900) * transeg:a(1, p3, -8, 0)
  aShell = (oscili(0.6, 186) + oscili(0.3, 331)) * transeg:a(1, 0.13, -4, 0)
  gaDrums += (aWires + aShell) * p4 + stick(p4 * 0.3)
endin

instr Hat
  gaDrums += butterhp(noise(p4, 0), 6500) * transeg:a(1, p3, -7, 0) + stick(p4 * 0.5)
endin

; p5 is the pitch in hertz.
instr Tom
  gaDrums += oscili(transeg:a(p4, p3, -5, 0), expseg:a(p5 * 1.5, 0.05, p5, 0.3, p5 * 0.85)) + stick(p4 * 0.3)
endin

instr Mix
  ; The detector misses a hit that follows digital silence, so there is a little room noise.
  out tanh(butterhp(gaDrums, 24) + noise(0.0004, 0)) * linseg:a(1, p3 - 0.02, 1, 0.02, 0)
  clear gaDrums
endin
</CsInstruments>
<CsScore>
; Two bars of eighth notes.
t 0 100
i "Mix" 0 8
i "Kick" 0 0.5 0.85
i "Hat" 0.5 0.2 0.3
i "Snare" 1 0.45 0.75
i "Kick" 1.5 0.4 0.6
i "Hat" 2 0.2 0.35
i "Kick" 2.5 0.5 0.8
i "Snare" 3 0.45 0.8
i "Hat" 3.5 0.5 0.35
i "Kick" 4 0.5 0.85
i "Kick" 4.5 0.4 0.55
i "Snare" 5 0.45 0.75
i "Hat" 5.5 0.2 0.3
i "Tom" 6 0.5 0.7 165
i "Tom" 6.5 0.5 0.75 112
i "Snare" 7 0.45 0.85
i "Snare" 7.5 0.3 0.4
</CsScore>
</CsoundSynthesizer>
