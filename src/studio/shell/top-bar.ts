import { html, type TemplateResult } from 'lit';
import { ChevronDown, CodeXml, Ellipsis, LayoutGrid, LoaderCircle, PanelLeft, Play, Square, Zap } from 'lucide';
import type { TopBarItem } from '../api.ts';
import type { App } from '../app.ts';
import { projectMenu } from '../projects/commands.ts';
import { renderSaveStatus } from '../projects/save-status.ts';
import { icon, iconButton } from '../../player/ui/icon.ts';
import { formatKeys } from '../../player/ui/keys.ts';
import { showMenu, type MenuItem } from '../../player/ui/menu.ts';
import type { ThemeChoice } from './theme.ts';

const THEMES: [ThemeChoice, string][] = [
  ['system', 'Follow the system'],
  ['dark', 'Dark'],
  ['light', 'Light'],
];

function moreMenu(app: App): MenuItem[] {
  const { themes } = app;
  return [
    ...app.menuItems('help'),
    'separator',
    { heading: 'Theme' },
    ...THEMES.map(([choice, label]) => ({
      label,
      checked: themes.choice === choice,
      run: () => themes.choose(choice),
    })),
  ];
}

function renderTransport(app: App): TemplateResult {
  const { state } = app.player;
  const sound = state === 'stopped' && app.playbacks.some(({ playing }) => playing) ? 'playing' : state;
  const again = state === 'playing' ? 'Play the code again, as it is now' : 'Play the instrument';
  return html`<div class="run-group">
      <button
        class="button run ${app.runControl.current ? 'current' : 'primary'}"
        title="${again} (${formatKeys('Mod-Enter')})"
        aria-busy=${state === 'starting'}
        @pointerdown=${() => app.instrument.audio.wake()}
        @click=${() => app.runCommand('run')}
      >
        ${icon(state === 'starting' ? LoaderCircle : Play, 14)} Run
      </button>
      <button
        class="button as-typed"
        aria-label="Run as I type"
        title="Run as I type: while it plays, run the code again whenever you pause"
        aria-pressed=${app.runAsTyped.on}
        @click=${() => app.runCommand('run.asTyped')}
      >
        ${icon(Zap, 14)}<span>as I type</span>
      </button>
    </div>
    <button
      class="button stop ${sound}"
      title="Stop all sound (${formatKeys('Mod-.')})"
      @click=${() => app.runCommand('stop')}
    >
      ${icon(Square, 12)} Stop
    </button>
    <span class="visually-hidden" role="status"
      >${{ stopped: 'Stopped', starting: 'Starting', playing: 'Playing' }[sound]}</span
    >`;
}

export function renderTopBar(app: App): TemplateResult {
  const { layout } = app;
  const slot = (name: TopBarItem['slot']): unknown[] =>
    app.topBarItems.map((item) => (item.slot === name ? item.render() : undefined));
  const menu = (items: (app: App) => MenuItem[]) => (event: Event) =>
    showMenu(event.currentTarget as HTMLElement, items(app));
  return html`<header class="top-bar ${layout.compact ? 'compact' : ''}">
    <div class="start">
      <h1><img src="icon.svg" alt="Savoy" width="24" height="24" /></h1>
      <button class="button quiet project" aria-haspopup="menu" title="Project menu" @click=${menu(projectMenu)}>
        <span class="visually-hidden">Project: </span
        ><span class="truncate">${app.ready ? app.project.name : 'Savoy'}</span>
        ${icon(ChevronDown, 14)}
      </button>
      ${app.ready ? renderSaveStatus(app.workspace) : undefined}
    </div>
    <div class="middle">
      ${renderTransport(app)} ${slot('transport')}
      <div class="presets-slot">${slot('centre')}</div>
      ${app.meter.element}
    </div>
    <div class="end">
      <button class="button quiet examples" @click=${() => app.runCommand('project.examples')}>
        ${icon(LayoutGrid, 15)}<span>Examples</span>
      </button>
      <div class="toggles">
        ${iconButton(PanelLeft, 'Side pane', () => app.runCommand('view.left'), { pressed: layout.isOpen('left') })}
        ${iconButton(CodeXml, 'Code', () => app.runCommand('view.code'), { pressed: layout.isOpen('code') })}
      </div>
      ${slot('end')}
      <button class="icon-button more" aria-label="More" title="More" aria-haspopup="menu" @click=${menu(moreMenu)}>
        ${icon(Ellipsis)}
      </button>
    </div>
  </header>`;
}
