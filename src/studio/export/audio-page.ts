import { html, nothing, type TemplateResult } from 'lit';
import { Circle, Download } from 'lucide';
import type { RenderOptions } from '../../bridge/render.ts';
import { separateChannels } from '../../engine/files/sound.ts';
import { encodeWav, type WavFormat } from '../../engine/files/wav.ts';
import { generateScore } from '../../format/csd/score-program.ts';
import { findSections } from '../../format/csd/sections.ts';
import { messageOf, type Diagnostic } from '../../format/diagnostic.ts';
import { safeName } from '../../format/files/bundle.ts';
import { needsOf } from '../../player/playing/needs.ts';
import { gather } from '../../project/export/parcel.ts';
import { attempt, download, icon } from '../ui/index.ts';
import { currentSource, type Page, type PageHost } from './page.ts';
import { finishRecording, isRecording, record } from './recording.ts';
import { renderNotes } from './report.ts';

type Choices = readonly (readonly [value: string, label: string])[];

const FORMATS: Choices = [
  ['16', '16-bit'],
  ['24', '24-bit'],
  ['float', '32-bit float'],
];
const RATES: Choices = [
  ['', "The instrument's"],
  ...[44100, 48000, 88200, 96000].map((rate) => [`${rate}`, `${rate / 1000} kHz`] as const),
];
const NOTES: Choices = [
  ['', 'None'],
  ...[36, 48, 60, 72, 84].map((key) => [`${key}`, `C${key / 12 - 2} (${key})`] as const),
];
const SOUND_FILE = /\.(wav|aiff?|flac|ogg|mp3|opus)$/i;
const MIDDLE_C = '60';
const USUAL_SECONDS = '10';
/** The share of the render for which the note is held, which leaves the rest for its release. */
const HELD = 0.75;

/** Kept while the studio is open. */
const settings = { format: '24', rate: '', note: '', input: '' };
/** The files of the project that `note` was chosen for. */
let chosenFor: WeakRef<object> | undefined;

/** A guess, for the first value of the length. The render finds out for certain. */
function seemsEndless(text: string): boolean {
  const { score } = findSections(text);
  const events = text.slice(score?.from ?? 0, score?.to ?? 0).replace(/;.*/g, '');
  return /\bz\b|^\s*(i\s*\S+\s+\S+|f\s*0)\s+(\[|-|\d{4})/m.test(events) || events.trim() === '';
}

export class AudioPage implements Page {
  readonly #host: PageHost;
  readonly #name: string;
  #missing: Diagnostic[] = [];
  #faults: Diagnostic[] = [];
  #length: string;
  #rendering: { stop: AbortController; done?: number } | undefined;

  constructor(host: PageHost) {
    const { studio } = host;
    this.#host = host;
    this.#name = `${safeName(studio.project.main)}.wav`;
    this.#length = seemsEndless(studio.documents.text()) ? USUAL_SECONDS : '';
    const { files } = studio.project;
    if (chosenFor?.deref() !== files) {
      // Without a note, an instrument that is played from a keyboard would render silence.
      settings.note = needsOf(studio.instrument.model, files).notes ? MIDDLE_C : '';
      chosenFor = new WeakRef(files);
    }
    if (!files.read(settings.input)) settings.input = '';
    try {
      this.#missing = gather(currentSource(studio), 'bundle').diagnostics;
    } catch {
      // A project that is too large to pack can still be rendered.
    }
  }

  body(): TemplateResult {
    const sounds = this.#host.studio.project.files.paths().filter((path) => SOUND_FILE.test(path));
    const inputs: Choices = [['', 'None'], ...sounds.sort().map((path) => [path, path] as const)];
    const typed = (event: Event): unknown => (this.#length = (event.target as HTMLInputElement).value);
    const submit = (event: Event): void => {
      event.preventDefault();
      void this.#render();
    };
    const done = this.#rendering?.done;
    return html`${renderNotes(this.#host, [...this.#faults, ...this.#missing])}
      <form id="render-settings" @submit=${submit}>
        <fieldset class="settings" ?disabled=${this.#rendering !== undefined}>
          <label class="field">
            Length in seconds
            <input
              class="input"
              type="number"
              min="0.01"
              step="any"
              placeholder="Whole score"
              .value=${this.#length}
              @input=${typed}
            />
          </label>
          ${this.#select('Format', 'format', FORMATS)}${this.#select('Sample rate', 'rate', RATES)}
          ${this.#select('MIDI note to play', 'note', NOTES)}${this.#select('Sound for the input', 'input', inputs)}
        </fieldset>
      </form>
      ${
        this.#rendering
          ? html`<label class="field">
              Rendering ${this.#name}… ${Math.floor(100 * (done ?? 0))}%
              <progress value=${done ?? nothing}></progress>
            </label>`
          : html`<p class="muted">
              ${this.#name} will hold all of the instrument's channels. It starts from the controls as they are now, and
              changes nothing in the project.
            </p>`
      }`;
  }

  actions(): TemplateResult {
    if (this.#rendering) return html`<button class="button" @click=${() => this.leave()}>Cancel</button>`;
    return html`<button class="button" @click=${() => this.#record()}>
        ${icon(Circle)}${isRecording() ? 'Finish the recording' : 'Record live'}
      </button>
      <button class="button primary" form="render-settings">${icon(Download)}Render</button>`;
  }

  leave(): void {
    this.#rendering?.stop.abort();
  }

  #select(label: string, key: keyof typeof settings, choices: Choices): TemplateResult {
    const changed = (event: Event): unknown => (settings[key] = (event.target as HTMLSelectElement).value);
    return html`<label class="field">
      ${label}
      <select class="input" @change=${changed}>
        ${choices.map(([value, text]) => html`<option value=${value} ?selected=${value === settings[key]}>${text}</option>`)}
      </select>
    </label>`;
  }

  #record(): void {
    this.#host.close();
    if (isRecording()) finishRecording();
    else void attempt(() => record(this.#host.studio, settings.format as WavFormat));
  }

  async #options(): Promise<RenderOptions> {
    const { project, instrument } = this.#host.studio;
    const duration = Number(this.#length) || undefined;
    const bytes = project.files.read(settings.input);
    const { score, diagnostics } = await generateScore(instrument.model.text, instrument.runProgram);
    const fault = diagnostics.find(({ severity }) => severity === 'error');
    if (fault) throw new Error(fault.message);
    return {
      duration,
      score,
      sampleRate: Number(settings.rate) || undefined,
      state: instrument.controls.capture('all'),
      notes: settings.note === '' ? [] : [{ key: Number(settings.note), duration: duration && HELD * duration }],
      input: bytes && separateChannels(await instrument.csound.decodeSound(bytes, settings.input)),
    };
  }

  async #render(): Promise<void> {
    const { studio, update, close } = this.#host;
    const job = (this.#rendering = { stop: new AbortController(), done: undefined as number | undefined });
    const { signal } = job.stop;
    const onProgress = (done: number, total: number): void => {
      job.done = total > 0 ? done / total : undefined;
      update();
    };
    this.#faults = [];
    update();
    try {
      const options = await this.#options();
      await studio.instrument.databases.save();
      const result = await studio.instrument.csound.render(studio.project, options, { signal, onProgress });
      this.#faults = result.diagnostics.filter(({ severity }) => severity === 'error');
      if (result.endless) this.#length = USUAL_SECONDS;
      if (result.ok && result.sound) {
        download(this.#name, encodeWav(result.sound, settings.format as WavFormat));
        close();
        const isSilent = result.sound.channels.every((samples) => samples.every((sample) => sample === 0));
        if (isSilent)
          studio.toast(`${this.#name} is silent. The instrument may need a note, an input or a control turned on.`);
        else studio.toast(`Exported ${this.#name}`, { severity: 'success' });
      }
    } catch (error) {
      if (!signal.aborted) this.#faults = [{ severity: 'error', line: 0, message: messageOf(error) }];
    }
    this.#rendering = undefined;
    update();
  }
}
