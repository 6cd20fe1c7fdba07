import type { TableData } from '../../../src/bridge/messages.ts';
import { messageOf } from '../../../src/format/diagnostic.ts';
import type { Span } from '../../../src/format/regions/regions.ts';
import type { GenTableProps } from '../../../src/format/widgets/gen-table.ts';
import { ONSETS } from '../analyses.ts';
import { resliced } from './edits.ts';
import type { RegionEditor } from './region-editor.ts';
import { beatSlices, evenSlices, onsetSlices } from './slices.ts';

/** A new slice that starts within this many seconds of an old region is that region. */
const SAME_START = 0.01;

export type Slicing = GenTableProps['slicing'] & { sensitivity: number };

/** The slicing tools: their settings, and the analysis that they wait for. */
export class Slicer {
  readonly #editor: RegionEditor;
  /** What has been set since the regions on the channel last changed. */
  #unsent: { settings: Partial<Slicing>; held: string } | undefined;
  #job: AbortController | undefined;

  constructor(editor: RegionEditor) {
    this.#editor = editor;
  }

  get busy(): boolean {
    return this.#job !== undefined;
  }

  /** The text's settings, under those that the regions were last sliced with. */
  get settings(): Slicing {
    const { target, list } = this.#editor;
    const { slicing, analysis } = target.props();
    const written = { ...slicing, sensitivity: analysis.percussiononsets.sensitivity };
    const kept = Object.entries(list.slicing ?? {}).filter(
      ([name, value]) => typeof value === typeof written[name as keyof Slicing],
    );
    const unsent = this.#unsent?.held === target.held() ? this.#unsent.settings : {};
    return { ...written, ...Object.fromEntries(kept), ...unsent };
  }

  set(change: Partial<Slicing>): void {
    const { target } = this.#editor;
    this.#unsent = { settings: { ...this.settings, ...change }, held: target.held() };
    target.changed();
  }

  /** Slices with these settings. A preview is only shown, as while a slider is dragged. */
  async slice(change: Partial<Slicing> = {}, { preview = false } = {}): Promise<void> {
    const editor = this.#editor;
    const table = editor.target.table();
    this.cancel();
    if (!table) return;
    if (table.loaded < table.length) return editor.say('The sound is still arriving', true);
    const job = (this.#job = new AbortController());
    this.set(change);
    const { settings } = this;
    try {
      const spans = await this.#spans(table, settings, job.signal);
      if (job.signal.aborted) return;
      const now = editor.target.table();
      if (now?.length !== table.length || now.file?.path !== table.file?.path) return editor.draft(undefined);
      const regions = resliced(editor.list.regions, spans, SAME_START * table.sampleRate);
      if (preview) return editor.draft({ regions, selected: undefined });
      this.#unsent = undefined;
      editor.replace(regions, settings);
    } catch (error) {
      if (job.signal.aborted) return;
      editor.draft(undefined);
      editor.say(`Not sliced: ${messageOf(error)}`, true);
    } finally {
      if (this.#job === job) this.#job = undefined;
    }
  }

  cancel(): void {
    this.#job?.abort();
    this.#job = undefined;
  }

  async #spans(
    table: TableData,
    { by, count, tempo, beats, sensitivity }: Slicing,
    signal: AbortSignal,
  ): Promise<Span[]> {
    const { target } = this.#editor;
    const { extent } = target.view;
    if (by === 'count') return evenSlices(count, extent);
    if (by === 'beats') return beatSlices(tempo, beats, extent, table.sampleRate);
    const { analyse } = await import('../../../src/analysis/analyser.ts');
    const slicepoints = { ...target.props().analysis.percussiononsets, sensitivity };
    return onsetSlices((await analyse(table, ONSETS, { parameters: { slicepoints }, signal })).times, table, extent);
  }
}
