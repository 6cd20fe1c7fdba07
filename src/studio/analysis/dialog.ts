import { html, nothing, type TemplateResult } from 'lit';
import { analyse } from '../../analysis/analyser.ts';
import { toCsv } from '../../analysis/feature-text.ts';
import { plugins } from '../../analysis/vamp/loader.ts';
import type { PluginDescriptor } from '../../analysis/vamp/plugin.ts';
import { messageOf } from '../../format/diagnostic.ts';
import { matchPath } from '../../format/files.ts';
import { extension, projectPath, stem } from '../../format/paths.ts';
import type { Studio } from '../api.ts';
import { download, showDialog } from '../ui/index.ts';
import { featureStatements } from './feature-table.ts';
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
  return html`<label class="field" style="flex: 1">${label} ${control}</label>`;
}

function menu(options: readonly string[], chosen: number, choose: (index: number) => void): TemplateResult {
  const change = (event: Event): void => choose((event.target as HTMLSelectElement).selectedIndex);
  return html`<select class="input" @change=${change}>
    ${options.map((title, index) => html`<option ?selected=${index === chosen}>${title}</option>`)}
  </select>`;
}

/** The form that analyses a sound and saves what it finds. */
class FeatureForm {
  readonly #studio: Studio;
  readonly #sources: Source[];
  readonly #outputs = listOutputs();
  readonly #stop = new AbortController();
  #source: Source;
  #output: Choice;
  #toDatabase = false;
  #progress: number | undefined;
  #problem: string | undefined;

  constructor(studio: Studio, sources: Source[], path: string | undefined) {
    this.#studio = studio;
    this.#sources = sources;
    this.#source = sources.find(({ name }) => name === path) ?? sources[0]!;
    const named = (wanted?: string): Choice | undefined =>
      this.#outputs.find(({ name, key }) => name === wanted || key === wanted);
    this.#output = named(this.#source.overlay) ?? named(USUAL_OUTPUT)!;
  }

  stop(): void {
    this.#stop.abort();
  }

  render(close: () => void, update: () => void): TemplateResult {
    const submit = (event: SubmitEvent): void => {
      event.preventDefault();
      this.#progress = 0;
      this.#problem = undefined;
      this.#save(new FormData(event.target as HTMLFormElement), update).then(close, (error: unknown) => {
        this.#progress = undefined;
        this.#problem = messageOf(error);
        update();
      });
      update();
    };
    const sounds = this.#sources.map(({ title }) => title);
    const outputs = this.#outputs.map(({ title, plugin }) =>
      title === plugin.name ? title : `${title} (${plugin.name})`,
    );
    const kinds = ['A CSV file to download', 'A database in the project'];
    return html`<form style="display: grid; gap: var(--space-3)" @submit=${submit} @change=${update}>
      ${field(
        'Sound',
        menu(sounds, this.#sources.indexOf(this.#source), (index) => (this.#source = this.#sources[index]!)),
      )}
      ${field(
        'Feature',
        menu(outputs, this.#outputs.indexOf(this.#output), (index) => (this.#output = this.#outputs[index]!)),
      )}
      ${this.#parameterFields()}
      ${field(
        'Save as',
        menu(kinds, Number(this.#toDatabase), (index) => (this.#toDatabase = index === 1)),
      )}
      ${this.#toDatabase ? this.#databaseField() : nothing}
      ${this.#problem && html`<p class="error-text" role="alert">${this.#problem}</p>`}
      <footer>
        ${
          this.#progress === undefined
            ? nothing
            : html`<progress
                aria-label="Analysing"
                style="flex: 1; align-self: center"
                value=${this.#progress}
              ></progress>`
        }
        <button type="button" class="button" @click=${close}>Cancel</button>
        <button class="button primary" ?disabled=${this.#progress !== undefined}>Save</button>
      </footer>
    </form>`;
  }

  #parameterFields(): TemplateResult | typeof nothing {
    const { identifier: plugin, parameters = [] } = this.#output.plugin;
    if (parameters.length === 0) return nothing;
    const inputs = parameters.map(({ identifier, name, unit, minValue, maxValue, defaultValue, quantizeStep }) =>
      field(
        unit ? `${name} (${unit})` : name,
        html`<input
          class="input"
          type="number"
          required
          name="parameter:${identifier}"
          min=${minValue}
          max=${maxValue}
          step=${quantizeStep ?? 'any'}
          .value=${String(this.#source.parameters?.[plugin]?.[identifier] ?? defaultValue)}
        />`,
      ),
    );
    return html`<div style="display: flex; flex-wrap: wrap; gap: var(--space-3)">${inputs}</div>`;
  }

  #databaseField(): TemplateResult {
    const known = this.#studio.project.files.paths().filter((path) => DATABASES.includes(extension(path)));
    return html`${field('Database', html`<input class="input" name="path" required list="dbs" value="features.db" />`)}
      <datalist id="dbs">${known.map((path) => html`<option value=${path}></option>`)}</datalist>
      <p class="muted" style="margin: 0">The rows go in its <code>features</code> table.</p>`;
  }

  async #save(form: FormData, update: () => void): Promise<void> {
    const [studio, source, { key, plugin }, toDatabase] = [this.#studio, this.#source, this.#output, this.#toDatabase];
    const { files } = studio.project;
    const typed = toDatabase ? (form.get('path') as string).trim() : 'features.db';
    const wanted = projectPath(extension(typed) === '' ? `${typed}.db` : typed);
    if (!wanted) throw new Error(`"${typed}" is not inside the project`);
    const values = (plugin.parameters ?? []).map(({ identifier }): [string, number] => [
      identifier,
      Number(form.get(`parameter:${identifier}`)),
    ]);
    const sound = await source.read();
    const features = await analyse(sound, key, {
      parameters: { [plugin.identifier]: Object.fromEntries(values) },
      signal: this.#stop.signal,
      onProgress: (done) => {
        this.#progress = done;
        update();
      },
    });
    this.#stop.signal.throwIfAborted();
    if (!toDatabase) {
      return download(`${stem(source.name)}.${features.output.identifier}.csv`, toCsv(features, sound.sampleRate));
    }
    const { changeDatabase } = await import('../database/access.ts');
    const path = matchPath(files, wanted) ?? wanted;
    try {
      await changeDatabase(studio, path, featureStatements(source.name, features, sound.sampleRate));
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
  const form = new FeatureForm(studio, sources, path);
  await showDialog({ title: 'Save features', body: (close, update) => form.render(() => close(), update) });
  form.stop();
}
