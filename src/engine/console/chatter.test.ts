import { expect, test } from 'vitest';
import { encodeWav } from '../files/wav.ts';
import { csd, play, sine } from '../testing/index.ts';
import { withChatter } from './chatter.ts';

const verbose = (run) =>
  run
    .eventsOf('console')
    .flatMap(withChatter)
    .map(({ text }) => text)
    .join('\n');

test.each(['', '-m0', '-m7', '-m231'])('with "%s", only what the instrument prints is shown', async (level) => {
  const orchestra = `massign 0, 0
massign 1, "Voice"
seed 0
giSound ftgen 1, 0, 0, 1, "a.wav", 0, 0, 0
instr Voice
  prints "before\\n"
  iTable ftgen 2, 0, 64, 10, 1
  iTemporary ftgentmp 0, 0, 64, 10, 1
  out diskin2:a("a.wav") * 0.1
  prints "SECTION 1:\\n"
endin`;
  const files = { 'a.wav': encodeWav({ sampleRate: 48000, channels: [sine(440, 0.1)] }) };
  const options = `${level} --midi-key=4 --midi-velocity-amp=5`;
  const run = await play(csd(orchestra, { options, score: 'i "Voice" 0.01 0.01\ns\nf0 0.1' }), { files });
  run.midi(0x90, 60, 100).step(5).midi(0x80, 60).render(0.3);
  expect(run.console).toBe('before\nSECTION 1:\nbefore\nSECTION 1:');
  expect(verbose(run)).toMatch(/MIDI channel 16 muted[^]*before[^]*overall amps/);
});

test('a flood of chatter costs the instrument no lines', async () => {
  const orchestra = `instr 1
  iCount = 0
  while iCount < 400 do
    massign 0, 0
    iCount += 1
  od
  prints "heard\\n"
endin`;
  const run = (await play(csd(orchestra), { live: true })).step().close();
  expect(run.console).toBe('heard');
  expect(verbose(run)).toMatch(/\d+ of Csound's own messages were left out/);
});

test('a password is hidden in chatter too', async () => {
  const orchestra = 'instr 1\nendin\ninstr 2\ni1 dbconnect "mysql", "db.invalid", "music", "player", "s3cret"\nendin';
  const run = await play(csd(`${orchestra}\ninstr s3cret\nendin`, { options: '-m7' }));
  expect(verbose(run)).toContain('instr •••• uses instrument number');
  expect(verbose(run)).not.toContain('s3cret');
});
