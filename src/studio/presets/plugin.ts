import { html, type TemplateResult } from 'lit';
import { ChevronLeft, ChevronRight } from 'lucide';
import type { Studio } from '../api.ts';
import { attempt, iconButton } from '../ui/index.ts';
import { renameInOther, sideOf, swap } from './compare.ts';
import './presets.css';

function renderBar(studio: Studio): TemplateResult {
  const { presets, controls } = studio.instrument;
  const { current = 'Default', modified } = presets;
  const side = sideOf(studio);
  const disabled = presets.names.length === 0;
  const open = ({ currentTarget }: Event): Promise<void> =>
    attempt(async () => (await import('./menu.ts')).showPresetMenu(studio, currentTarget as HTMLElement));
  return html`<div class="presets" role="group" aria-label="Presets">
    ${iconButton(ChevronLeft, 'Previous preset', () => studio.runCommand('presets.previous'), { disabled })}
    <button
      class="button quiet"
      aria-haspopup="menu"
      ?disabled=${disabled && controls.widgets.channelIds.length === 0}
      aria-label="Preset: ${current}${modified ? ', modified' : ''}"
      title=${modified ? `${current} (modified)` : 'Presets'}
      @click=${open}
    >
      <span class="truncate">${current}</span><i ?data-modified=${modified}></i>
    </button>
    ${iconButton(ChevronRight, 'Next preset', () => studio.runCommand('presets.next'), { disabled })}
    <button
      class="button quiet compare"
      ?disabled=${controls.widgets.channelIds.length === 0}
      aria-label="Compare: ${side} is playing"
      title="Compare two settings"
      @click=${() => studio.runCommand('presets.compare')}
    >
      <b ?data-on=${side === 'A'}>A</b><b ?data-on=${side === 'B'}>B</b>
    </button>
  </div>`;
}

export default function (studio: Studio): void {
  const group = 'Playing';
  const step = (places: number) => () => studio.instrument.presets.step(places);
  const save = async (): Promise<void> => (await import('./menu.ts')).save(studio);
  studio.addCommand({ id: 'presets.previous', title: 'Previous preset', group, keys: '[', run: step(-1) });
  studio.addCommand({ id: 'presets.next', title: 'Next preset', group, keys: ']', run: step(1) });
  studio.addCommand({ id: 'presets.save', title: 'Save the preset', group, keys: 'Mod-Alt-s', run: save });
  studio.addTopBarItem({ slot: 'centre', render: () => renderBar(studio) });

  studio.addCommand({
    id: 'presets.compare',
    title: 'Compare: switch between A and B',
    group,
    keys: '\\',
    run: () => swap(studio),
  });

  studio.on('project', () => {
    const { presets, controls } = studio.instrument;
    controls.events.subscribe((event) => {
      if (event.type === 'widgets') studio.refresh();
      else if (event.type === 'rename' && event.channel)
        void attempt(() => renameInOther(studio, event.from, event.to));
    });
    presets.changes.subscribe(() => studio.refresh());
  });
}
