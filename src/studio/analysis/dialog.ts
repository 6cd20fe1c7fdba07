import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { analyse, type Sound } from '../../analysis/analyser.ts';
import { toCsv } from '../../analysis/feature-text.ts';
import { valuesOf, type Features } from '../../analysis/vamp/extraction.ts';
import { plugins } from '../../analysis/vamp/loader.ts';
import type { PluginDescriptor } from '../../analysis/vamp/plugin.ts';
import type { SqlValue, Statement } from '../../database/scripts/script-types.ts';
import { messageOf } from '../../format/diagnostic.ts';
import { matchPath } from '../../format/files/files.ts';
import { extension, projectPath, stem } from '../../format/files/paths.ts';
import type { Studio } from '../api.ts';
import { download, showDialog } from '../ui/index.ts';
import './dialog.css';
import { drawPreview, summarise } from './preview.ts';
import { sourcesOf, type Source } from './sources.ts';

const DATABASES = ['.db', '.sqlite', '.sqlite3'];
const USUAL_OUTPUT = 'percussiononsets:onsets';

interface Choice {
  /** As `plugin:output`, and with the library before it. */
  name: string;
  key: string;
  title: string;
  plugin: PluginDescriptor;
}

interface Found {
  sound: Sound;
  features: Features;
}

const CREATE = `CREATE TABLE IF NOT EXISTS features(
  sound TEXT, plugin TEXT, output TEXT, seconds REAL, frame INTEGER, bin INTEGER, value REAL, label TEXT)`;
const INSERT =
  'INSERT INTO features(sound, plugin, output, seconds, frame, bin, value, label) VALUES(?, ?, ?, ?, ?, ?, ?, ?)';

/** Puts these features in the `features` table, in place of earlier ones of the same sound and output. */
function featureStatements(sound: string, features: Features, sampleRate: number): Statement[] {
  const key = [sound, features.plugin.split(':')[1]!, features.output.identifier];
  const each: SqlValue[][] = [];
  features.times.forEach((time, index) => {
    const values = valuesOf(features, index);
    for (const [bin, value] of values.length > 0 ? values.entries() : [[null, null]]) {
      each.push([...key, time, Math.round(time * sampleRate), bin, value, features.labels.get(index) ?? null]);
    }
  });
  return [
    { sql: CREATE },
    { sql: 'DELETE FROM features WHERE sound = ? AND plugin = ? AND output = ?', values: key },
    { sql: INSERT, each },
  ];
}

function listOutputs(): Choice[] {
  return plugins.listPlugins().flatMap((key) => {
    const plugin = plugins.loadPlugin(key, 48000);
    return plugin.getOutputDescriptors().map(({ identifier, name }) => ({
      name: `${plugin.descriptor.identifier}:${identifier}`,
      key: `${key}:${identifier}`,
      title: name,
      plugin: plugin.descriptor,
    }));
  });
}

function field(label: string, control: TemplateResult): TemplateResult {
  return html`<label class="field">${label} ${control}</label>`;
}

function menu(options: readonly string[], chosen: number, choose: (index: number) => void): TemplateResult {
  const change = (event: Event): void => choose((event.target as HTMLSelectElement).selectedIndex);
  return html`<select class="input" @change=${change}>
    ${options.map((title, index) => html`<option ?selected=${index === chosen}>${title}</option>`)}
  </select>`;
}

/** The form that analyses a sound, shows what it finds and saves it. */
class FeatureForm {
  readonly #studio: Studio;
  readonly #sources: Source[];
  readonly #outputs = listOutputs();
  readonly #canvas = document.createElement('canvas');
  readonly #update: () => void;
  /** The values that have been typed, by `plugin:parameter`. */
  readonly #typed = new Map<string, number>();
  #stop = new AbortController();
  #read: { source: Source; sound: Promise<Sound>; name: Promise<string> } | undefined;
  /** The sound's own name, once it is known. */
  #name = '';
  #analysis!: Promise<Found>;
  #summary = '';
  #isSaving = false;
  #source: Source;
  #output: Choice;
  #toDatabase = false;
  #progress: number | undefined;
  #problem: string | undefined;

  constructor(studio: Studio, sources: Source[], path: string | undefined, update: () => void) {
    this.#update = update;
    this.#studio = studio;
    this.#sources = sources;
    this.#source = sources.find(({ id }) => id === path) ?? sources[0]!;
    const named = (wanted?: string): Choice | undefined =>
      this.#outputs.find(({ name, key }) => name === wanted || key === wanted);
    this.#output = named(this.#source.overlay) ?? named(USUAL_OUTPUT)!;
    this.#analyse();
  }

  stop(): void {
    this.#stop.abort();
  }

  render(close: () => void): TemplateResult {
    const submit = (event: SubmitEvent): void => {
      event.preventDefault();
      [this.#isSaving, this.#problem] = [true, undefined];
      this.#save(new FormData(event.target as HTMLFormElement)).then(close, (error: unknown) => {
        [this.#isSaving, this.#problem] = [false, messageOf(error)];
        this.#update();
      });
      this.#update();
    };
    const chooseSound = (index: number): void => {
      this.#source = this.#sources[index]!;
      this.#analyse();
    };
    const chooseOutput = (index: number): void => {
      this.#output = this.#outputs[index]!;
      this.#analyse();
    };
    const progress = html`Analysing<progress aria-label="Analysing" value=${this.#progress ?? 0}></progress>`;
    const sounds = this.#sources.map(({ title }) => title);
    const outputs = this.#outputs.map(({ title, plugin }) =>
      title === plugin.name ? title : `${title} (${plugin.name})`,
    );
    const kinds = ['A CSV file to download', 'A database in the project'];
    return html`<form class="features" @submit=${submit} @change=${this.#update}>
      ${field('Sound', menu(sounds, this.#sources.indexOf(this.#source), chooseSound))}
      ${field('Feature', menu(outputs, this.#outputs.indexOf(this.#output), chooseOutput))} ${this.#parameterFields()}
      <figure>
        ${this.#canvas}
        <figcaption aria-live="polite">${this.#progress === undefined ? this.#summary : progress}</figcaption>
      </figure>
      ${field(
        'Save as',
        menu(kinds, Number(this.#toDatabase), (index) => (this.#toDatabase = index === 1)),
      )}
      ${this.#toDatabase ? this.#databaseField() : nothing}
      ${this.#problem && html`<p class="error-text" role="alert">${this.#problem}</p>`}
      <footer>
        <button type="button" class="button" @click=${close}>Cancel</button>
        <button class="button primary" ?disabled=${this.#isSaving}>Save</button>
      </footer>
    </form>`;
  }

  get #parameters(): Record<string, number> {
    const { identifier: plugin, parameters = [] } = this.#output.plugin;
    return Object.fromEntries(
      parameters.map(({ identifier, defaultValue }) => [
        identifier,
        this.#typed.get(`${plugin}:${identifier}`) ?? this.#source.parameters?.[plugin]?.[identifier] ?? defaultValue,
      ]),
    );
  }

  /** Starts again with the present choices. */
  #analyse(): void {
    this.stop();
    const { signal } = (this.#stop = new AbortController());
    const [source, { key, plugin }] = [this.#source, this.#output];
    const parameters = { [plugin.identifier]: this.#parameters };
    const onProgress = (done: number): void => {
      this.#progress = done;
      this.#update();
    };
    const show = (summary: string, found?: Found): void => {
      if (signal.aborted) return;
      [this.#summary, this.#progress] = [summary, undefined];
      this.#update();
      drawPreview(this.#canvas, found);
    };
    if (this.#read?.source !== source) {
      [this.#read, this.#name] = [{ source, sound: source.read(), name: source.name() }, ''];
      void this.#read.name.then((name) => {
        if (this.#source === source) this.#name = name;
        this.#update();
      });
    }
    this.#progress = 0;
    this.#analysis = this.#read.sound.then(async (sound) => ({
      sound,
      features: await analyse(sound, key, { parameters, signal, onProgress }),
    }));
    this.#analysis.then(
      (found) => show(summarise(found.sound, found.features), found),
      (error: unknown) => show(messageOf(error)),
    );
  }

  #parameterFields(): TemplateResult | typeof nothing {
    const { identifier: plugin, parameters = [] } = this.#output.plugin;
    if (parameters.length === 0) return nothing;
    const values = this.#parameters;
    const type = (identifier: string, input: HTMLInputElement): void => {
      if (!input.reportValidity()) return;
      this.#typed.set(`${plugin}:${identifier}`, input.valueAsNumber);
      this.#analyse();
    };
    const inputs = parameters.map(({ identifier, name, unit, minValue, maxValue, quantizeStep }) =>
      field(
        unit ? `${name} (${unit})` : name,
        html`<input
          class="input"
          type="number"
          required
          min=${minValue}
          max=${maxValue}
          step=${quantizeStep ?? 'any'}
          .value=${String(values[identifier])}
          @change=${(event: Event) => type(identifier, event.target as HTMLInputElement)}
        />`,
      ),
    );
    return html`<div class="parameters">${inputs}</div>`;
  }

  #databaseField(): TemplateResult {
    const known = this.#studio.project.files.paths().filter((path) => DATABASES.includes(extension(path)));
    const name = html`<input class="input" name="sound" autocomplete="off" value=${this.#name} />`;
    return html`<div class="parameters">
        ${field('Database', html`<input class="input" name="path" required list="dbs" value="features.db" />`)}
        ${keyed(this.#source, field('Name of the sound', name))}
      </div>
      <datalist id="dbs">${known.map((path) => html`<option value=${path}></option>`)}</datalist>
      <p class="muted">Replaces this sound’s rows for this feature in <code>features</code>.</p>`;
  }

  async #save(form: FormData): Promise<void> {
    const [studio, read, toDatabase] = [this.#studio, this.#read!, this.#toDatabase];
    const { files } = studio.project;
    const typed = toDatabase ? (form.get('path') as string).trim() : 'features.db';
    const wanted = projectPath(extension(typed) === '' ? `${typed}.db` : typed);
    if (!wanted) throw new Error(`"${typed}" is not inside the project`);
    const { sound, features } = await this.#analysis;
    const name = (form.get('sound') as string | null)?.trim() || (await read.name);
    this.#stop.signal.throwIfAborted();
    if (!toDatabase) {
      return download(`${stem(name)}.${features.output.identifier}.csv`, toCsv(features, sound.sampleRate));
    }
    const { changeDatabase } = await import('../database/access.ts');
    const path = matchPath(files, wanted) ?? wanted;
    try {
      await changeDatabase(studio, path, featureStatements(name, features, sound.sampleRate));
    } catch (error) {
      throw new Error(`Nothing was saved in "${path}": ${messageOf(error)}`, { cause: error });
    }
    const count = features.times.length;
    studio.toast(`Saved ${count.toLocaleString('en-GB')} ${count === 1 ? 'feature' : 'features'} in ${path}`);
  }
}

export async function saveFeatures(studio: Studio, path?: string): Promise<void> {
  const sources = sourcesOf(studio);
  if (sources.length === 0) {
    throw new Error('There is nothing to analyse. Add a sound to the project, or run an instrument with a genTable.');
  }
  let form: FeatureForm | undefined;
  await showDialog({
    title: 'Save features',
    body: (close, update) => (form ??= new FeatureForm(studio, sources, path, update)).render(() => close()),
  });
  form?.stop();
}
