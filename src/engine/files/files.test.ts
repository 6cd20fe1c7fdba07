import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { decodeText, encodeText } from '../../format/files/text.ts';
import { csd, levelAt, peak, pitch, play, sine } from '../testing/index.ts';
import { loadCsound } from '../wasm/load.ts';
import { decodeSound, resample, separateChannels } from './sound.ts';
import { encodeWav, WAV_FORMATS } from './wav.ts';
import { WrittenFile } from './written-file.ts';

const wav = (hertz, sampleRate = 48000) => encodeWav({ sampleRate, channels: [sine(hertz, 0.1, 0.5, sampleRate)] });
const decoded = async (bytes, name = 'a.wav') => separateChannels(decodeSound(await loadCsound(), bytes, name));

describe('the project as a disk', () => {
  test('a sound is found however its name was written', async () => {
    const names = ['sounds/Bell é.wav', 'SOUNDS\\\\bell É.WAV', 'kick.wav', '../top.wav', '/project/top.wav'];
    const foreign = ['C:\\\\Users\\\\me\\\\sounds\\\\Bell é.wav', '/Users/me/kick.wav'];
    const absent = ['top.wav', 'sounds', 'other/kick.wav', '../../../etc/passwd'];
    const code = [...names, ...foreign, ...absent].map((name, i) => `chnset filevalid("${name}"), "${i}"`).join('\n');
    const files = { 'my set/sounds/Bell é.wav': wav(1), 'my set/media/kick.wav': wav(1), 'top.wav': wav(1) };
    const run = await play(csd(code), { main: 'my set/a.csd', files });
    expect(Array.from({ length: 11 }, (_, i) => run.channel(String(i))).join('')).toBe('11111110000');
  });

  test('included files are read in any encoding, and beside the file that includes them', async () => {
    const files = {
      'lib/a.udo': encodeText('#include "b.udo"\nchnset "é", "a"', {
        encoding: 'utf-16le',
        byteOrderMark: true,
        lineEnd: '\r',
      }),
      'lib/b.udo': encodeText('chnset "€", "b"', { encoding: 'windows-1252', byteOrderMark: false, lineEnd: '\r\n' }),
    };
    const run = await play(csd('#include "lib/a.udo"'), { files });
    expect([run.channel('a'), run.channel('b')]).toEqual(['é', '€']);
  });

  test('a file that is left open is saved once it rests, and one that keeps growing is not copied', async () => {
    const run = await play(csd('instr 1\nfprints "preset.txt", "kept"\nfout "take.wav", 14, poscil:a(.5, 440)\nendin'));
    run.render(2);
    const saved = run.eventsOf('file').filter(({ bytes }) => bytes.length > 0);
    expect(saved.map(({ path, bytes }) => [path, decodeText(bytes)])).toEqual([['preset.txt', 'kept']]);
    const all = run.close().eventsOf('file');
    expect(all.flatMap(({ path, bytes }) => (bytes.length > 0 ? path : []))).toEqual(['preset.txt', 'take.wav']);
  });

  test('a file that arrives during the run plays at its own pitch, whatever its rate', async () => {
    const run = await play(csd('instr 1\nout diskin2:a("new.wav")\nendin', { score: 'i1 .01 1' }));
    run.send({ type: 'file', path: 'new.wav', bytes: wav(600, 22050) }).render(0.02);
    expect(pitch(run.render(0.05)[0])).toBeCloseTo(600, 0);
  });

  test.each(['', 'if timeinstk() == 150 then\nevent "i", 2, 0, 1\nendif'])(
    'what a run writes is whole at its end',
    async (end) => {
      const orchestra = `instr 1
      fout "takes/one.wav", 14, poscil:a(.5, 440)
      fprints "log.txt", "é %d", 7
      fprints "/tmp/scratch.txt", "x"
      ${end}\nendin\ninstr 2\nexitnow\nendin`;
      const run = (await play(csd(orchestra))).step(200).close();
      expect(run.files.paths().sort()).toEqual(['log.txt', 'main.csd', 'takes/one.wav']);
      expect(decodeText(run.files.read('log.txt'))).toBe('é 7');
      const [take] = (await decoded(run.files.read('takes/one.wav'))).channels;
      expect([take.length, Math.round(pitch(take))]).toEqual([32 * (end ? 150 : 200), 440]);
    },
  );

  test('a written file holds what was written, wherever that was', () => {
    const write = fc.record({ at: fc.nat(200_000), length: fc.nat(100_000), byte: fc.nat(255) });
    fc.assert(
      fc.property(fc.array(write, { maxLength: 4 }), (writes) => {
        const file = new WrittenFile();
        const model = Buffer.alloc(Math.max(0, ...writes.map(({ at, length }) => at + length)));
        for (const { at, length, byte } of writes) {
          file.write(new Uint8Array(length).fill(byte), at);
          model.fill(byte, at, at + length);
        }
        expect(model.equals(file.bytes())).toBe(true);
      }),
      { numRuns: 30 },
    );
  });
});

describe('sounds', () => {
  test.each(WAV_FORMATS)('a WAV of %s comes back as it went', async (format) => {
    const channels = [Float32Array.of(0, 0.5, -1, 2, NaN), Float32Array.of(0.25, 0, 0, -3, 0), new Float32Array(5)];
    const back = await decoded(encodeWav({ sampleRate: 44100, channels }, format));
    const top = 1 - 2 ** (1 - Number(format));
    const clipped = [Float32Array.of(0, 0.5, -1, top, 0), Float32Array.of(0.25, 0, 0, -1, 0), channels[2]];
    expect(back).toEqual({ sampleRate: 44100, channels: format === 'float' ? channels : clipped });
  });

  test.each(['flac', 'ogg', 'mp3'])('%s is read at its own rate', async (type) => {
    const { sampleRate, channels } = await decoded(
      readFileSync(new URL(`fixtures/tone.${type}`, import.meta.url)),
      `a.${type}`,
    );
    expect(sampleRate).toBe(22050);
    expect(channels.map((samples) => Math.round(pitch(samples.subarray(2000, 5000), sampleRate)))).toEqual([440, 660]);
  });

  test('a sound that is cut short gives what it has, a mislabelled one is read, and junk is refused', async () => {
    expect((await decoded(wav(440).subarray(0, 344), 'a.mp3')).channels[0]).toHaveLength(100);
    for (const bytes of [new Uint8Array(), wav(440).subarray(0, 20), encodeText('words '.repeat(50))]) {
      await expect(decoded(bytes, 'x.wav')).rejects.toThrow('"x.wav" is damaged');
    }
  });

  test('resampling keeps pitch and level, and folds nothing back', () => {
    const at = (hertz, to) => resample({ sampleRate: 48000, channels: [sine(hertz, 0.1)] }, to).channels[0];
    expect(levelAt(at(5000, 44100), 5000, 44100)).toBeCloseTo(0.5, 3);
    expect(levelAt(at(5000, 96000), 5000, 96000)).toBeCloseTo(0.5, 3);
    expect(peak(at(15000, 22050).subarray(100, -100))).toBeLessThan(0.001);
  });
});
