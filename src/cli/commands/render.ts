import { WAV_FORMATS } from '../../engine/files/wav.ts';
import { SAMPLE_RATES } from '../../engine/limits.ts';
import { hasErrors, type Diagnostic } from '../../format/diagnostic.ts';
import { TEMPOS } from '../../format/transport.ts';
import { UsageError, type Command } from '../arguments/command.ts';
import { readClipFile, readControl, readNote, SECONDS } from '../arguments/controls.ts';
import { chosenCsound, CSOUND } from '../arguments/csound.ts';
import { ROOT } from '../files/open-project.ts';
import { checkOutput } from '../files/write-file.ts';
import { WavWriter } from '../files/write-wav.ts';
import { ALLOW_DB, allowedHosts } from '../gateway/hosts.ts';
import type { Job, JobListener } from '../jobs/engine-job.ts';
import { EngineRunner } from '../jobs/engine-runner.ts';
import { ALLOW_BIN } from '../jobs/score-programs.ts';
import { ALLOW_OSC, allowedEndpoints } from '../osc/allowed.ts';
import { counted, describeDiagnostic, printConsole, VERBOSE } from '../terminal.ts';

/** Csound's console, with a line of progress under it when a person is watching. */
function terminal(): JobListener & { clear(): void } {
  const status = (text: string): unknown => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);
  return {
    clear: () => status(''),
    progress: (done, total) => status(`${done.toFixed(1)} of ${total.toFixed(1)} s`),
    print(lines) {
      status('');
      printConsole(lines);
    },
  };
}

async function renderTo(wav: WavWriter, job: Job, output: string): Promise<Diagnostic[]> {
  const { file, root } = job;
  const [screen, runner] = [terminal(), new EngineRunner()];
  const { diagnostics, endless, isWhole } = await runner
    .run(job, { ...screen, sound: (piece) => wav.add(piece) })
    .finally(screen.clear);
  // The thread takes a while to end, and can do so while the file is finished.
  runner.close();
  if (endless) throw new UsageError(`the score of "${file}" does not end: say how long to render with --duration S`);
  for (const diagnostic of diagnostics) console.error(describeDiagnostic(diagnostic, file, root));
  if (!isWhole) throw new Error(`"${output}" was not written`);
  await wav.finish();
  return diagnostics;
}

export default {
  usage: 'FILE -o OUT.wav [--duration S] [OPTIONS]',
  summary: 'Render an instrument to a WAV file',
  details:
    'It ends with the score, or with --duration or the clip and their tail, whichever comes first.\n' +
    "Csound's console goes to standard error. Files and databases that the instrument writes are saved in its folder.",
  options: {
    output: { value: 'OUT', short: 'o', help: 'The file to write' },
    duration: { value: 'S', help: 'Seconds to render; needed for an endless score with no --midi or --clip' },
    tail: {
      value: 'SECONDS',
      help: 'Go on for this long after the notes and the input; after a clip, by default until silence',
    },
    'sample-rate': { value: 'HZ', help: "By default the input's rate, or else the orchestra's sr, or else 48000" },
    format: { value: WAV_FORMATS.join('|'), help: 'Bits in a sample; float by default' },
    input: { value: 'IN.wav', help: "A sound for the instrument's inputs" },
    preset: { value: 'NAME|FILE', help: 'Start from a preset: one of the project, or a file' },
    set: { value: 'CHANNEL=VALUE[@SECONDS]', repeats: true, help: 'Move a control, or ramp it: cutoff=400..4000@1+2' },
    note: { value: 'KEY[@SECONDS][+LENGTH]', repeats: true, help: 'Play a MIDI note, by default until the next one' },
    midi: { value: 'FILE.mid', help: 'Play a Standard MIDI File' },
    clip: { value: 'FILE', help: "Play a clip of the studio's, with its automation" },
    tempo: { value: 'BPM', help: "The tempo at the start; by default the file's, or else 120" },
    ...CSOUND,
    ...ROOT,
    ...VERBOSE,
    ...ALLOW_BIN,
    ...ALLOW_DB,
    ...ALLOW_OSC,
  },
  async run(args) {
    const [file] = args.exactly('FILE');
    const output = args.required('output', '-o OUT.wav');
    const format = args.choice('format', WAV_FORMATS) ?? 'float';
    const input = args.text('input');
    const verbose = args.has('verbose');
    const controls = args.all('set').map(readControl);
    const [midi, clipFile] = [args.text('midi'), args.text('clip')];
    if (midi !== undefined && clipFile !== undefined) throw new UsageError('give --midi or --clip, not both');
    const played = midi ?? clipFile;
    const options = {
      csound: chosenCsound(args),
      duration: args.number('duration', { ...SECONDS, min: 0.001 }),
      tail: args.number('tail', SECONDS),
      transport: { tempo: args.number('tempo', TEMPOS) },
      sampleRate: args.number('sample-rate', { ...SAMPLE_RATES, whole: true }),
      notes: args.all('note').map(readNote),
    };
    checkOutput(output, file, input, played);
    const clip = played === undefined ? undefined : await readClipFile(played, midi !== undefined);

    const job = {
      file,
      root: args.text('root'),
      options: { ...options, clip },
      controls,
      preset: args.text('preset'),
      input,
      isRender: true,
      verbose,
      programs: args.all('allow-bin'),
      hosts: allowedHosts(args),
      osc: allowedEndpoints(args),
    };
    const wav = new WavWriter(output, format);
    const diagnostics = await renderTo(wav, job, output).finally(() => wav.close());
    const { frames, channels, sampleRate, peak } = wav;
    const seconds = frames / sampleRate;
    const level =
      peak > 0 ? `peak ${(20 * Math.log10(peak)).toFixed(1)} dB` : peak === 0 ? 'silent' : 'with NaN samples';
    console.error(`${output}: ${seconds.toFixed(2)} s, ${counted(channels, 'channel')}, ${sampleRate} Hz, ${level}`);
    if (peak > 1 && format !== 'float')
      console.error('It is clipped. "--format float" keeps samples above full scale.');
    return hasErrors(diagnostics) ? 1 : 0;
  },
} satisfies Command;
