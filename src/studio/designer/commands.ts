/** Binds the designer's commands to what they do, for keys, menus and buttons alike. */

import {
  AlignCenterHorizontal,
  AlignCenterVertical,
  AlignEndHorizontal,
  AlignEndVertical,
  AlignHorizontalSpaceBetween,
  AlignStartHorizontal,
  AlignStartVertical,
  AlignVerticalSpaceBetween,
  BringToFront,
  ClipboardPaste,
  Code,
  Copy,
  CopyPlus,
  EyeOff,
  Group,
  LogIn,
  LogOut,
  Plus,
  Scissors,
  SendToBack,
  Shrink,
  Trash2,
  Ungroup,
  type IconNode,
} from 'lucide';
import { schemaOf, SCHEMAS } from '../../format/widgets/index.ts';
import { showMenu, type MenuAction, type MenuItem } from '../../player/ui/menu.ts';
import { describe, entryOf, titleOf } from './catalogue.ts';
import type { Designer } from './designer.ts';
import type { Position } from './geometry.ts';
import * as operations from './operations.ts';
import { copyToClipboard, pasteFromClipboard } from './operations.ts';
import { isAmong, type Item } from './scene.ts';
import { COMMANDS, type CommandName } from './shortcuts.ts';
import { insertReader } from './text-link.ts';

type Anchor = Parameters<typeof showMenu>[0];

interface Behaviour {
  icon?: IconNode;
  /** How many widgets it needs selected; one unless given. */
  needs?: number;
  when?(designer: Designer): boolean;
  checked?(designer: Designer): boolean;
  /** `at` is where on the form its menu was opened. */
  run(designer: Designer, at?: Position): unknown;
}

/** The types that can be added to an instrument. */
export function addableTypes({ instrument }: Designer): string[] {
  return [
    ...SCHEMAS.map(({ type }) => type).filter((type) => type !== 'form'),
    ...Object.keys(instrument.customWidgets),
  ];
}

function containersFor({ scene, selection, outermost }: Designer): Item[] {
  const ids = new Set(selection);
  const holdsAll = (item: Item): boolean => outermost.every(({ parent }) => parent === item);
  return scene.items.filter(
    (item) => schemaOf(item.node.props.type).container && !isAmong(item, ids) && !holdsAll(item),
  );
}

/** Where a menu opened by a key goes: by the selection, and inside the stage. */
export function anchorOf({ studio: { stage }, selected }: Designer): Anchor {
  const { left, top, right, bottom } = stage.viewport.getBoundingClientRect();
  const corner = stage.toForm({ clientX: 0, clientY: 0 });
  const box = selected.at(-1)?.box ?? { left: 0, top: 0, height: 0 };
  return {
    clientX: Math.min(right, Math.max(left, (box.left - corner.x) * stage.scale)),
    clientY: Math.min(bottom, Math.max(top, (box.top + box.height - corner.y) * stage.scale)),
  };
}

function chooseContainer(designer: Designer): void {
  const choice = (item: Item): MenuAction => ({
    label: describe(item.node.props),
    icon: entryOf(item.node.props.type).icon,
    run: () => operations.moveInto(designer, item),
  });
  showMenu(anchorOf(designer), containersFor(designer).map(choice));
}

function chooseType(designer: Designer): void {
  const choice = (type: string): MenuAction => ({
    label: titleOf(type),
    icon: entryOf(type).icon,
    run: () => operations.add(designer, type),
  });
  showMenu(anchorOf(designer), addableTypes(designer).map(choice));
}

function selectAll(designer: Designer): void {
  const siblings = designer.selected.at(-1)?.parent?.children ?? [];
  const ids = new Set(designer.selection);
  const all = siblings.some(({ id }) => !ids.has(id)) ? siblings : designer.scene.roots;
  designer.select(all.map(({ id }) => id));
}

async function inspect({ studio }: Designer): Promise<void> {
  studio.showPanel('inspector');
  await new Promise(requestAnimationFrame);
  document.querySelector('savoy-inspector')?.focus();
}

const BEHAVIOURS: Record<CommandName, Behaviour> = {
  cut: { icon: Scissors, run: (designer) => (copyToClipboard(designer), operations.remove(designer)) },
  copy: { icon: Copy, run: (designer) => copyToClipboard(designer) },
  paste: { icon: ClipboardPaste, needs: 0, run: pasteFromClipboard },
  duplicate: { icon: CopyPlus, run: operations.duplicate },
  delete: { icon: Trash2, run: operations.remove },
  selectAll: { needs: 0, run: selectAll },
  front: { icon: BringToFront, run: (designer) => operations.restack(designer, 'front') },
  forward: { run: (designer) => operations.restack(designer, 'forward') },
  backward: { run: (designer) => operations.restack(designer, 'backward') },
  back: { icon: SendToBack, run: (designer) => operations.restack(designer, 'back') },
  group: { icon: Group, run: operations.group },
  ungroup: {
    icon: Ungroup,
    when: (d) => d.outermost.some(({ children }) => children.length > 0),
    run: operations.ungroup,
  },
  moveIn: { icon: LogIn, when: (designer) => containersFor(designer).length > 0, run: chooseContainer },
  moveOut: { icon: LogOut, when: (d) => d.outermost.some(({ parent }) => parent), run: operations.moveOut },
  alignLeft: { icon: AlignStartVertical, run: (designer) => operations.align(designer, 'x', 0) },
  alignCentre: { icon: AlignCenterVertical, run: (designer) => operations.align(designer, 'x', 0.5) },
  alignRight: { icon: AlignEndVertical, run: (designer) => operations.align(designer, 'x', 1) },
  alignTop: { icon: AlignStartHorizontal, run: (designer) => operations.align(designer, 'y', 0) },
  alignMiddle: { icon: AlignCenterHorizontal, run: (designer) => operations.align(designer, 'y', 0.5) },
  alignBottom: { icon: AlignEndHorizontal, run: (designer) => operations.align(designer, 'y', 1) },
  distributeAcross: {
    icon: AlignHorizontalSpaceBetween,
    needs: 3,
    run: (designer) => operations.distribute(designer, 'x'),
  },
  distributeDown: {
    icon: AlignVerticalSpaceBetween,
    needs: 3,
    run: (designer) => operations.distribute(designer, 'y'),
  },
  hide: { icon: EyeOff, run: (designer) => operations.toggleVisible(designer) },
  read: { icon: Code, when: (d) => d.selected.some(({ node }) => node.props.channels.length > 0), run: insertReader },
  showText: { needs: 0, run: (designer) => designer.reveal({ focus: true }) },
  inspect: { needs: 0, run: inspect },
  addWidget: { icon: Plus, needs: 0, run: chooseType },
  fitForm: { icon: Shrink, needs: 0, when: ({ scene }) => scene.items.length > 0, run: operations.fitForm },
  grid: { needs: 0, checked: (d) => d.preferences.grid, run: (d) => d.prefer({ grid: !d.preferences.grid }) },
  guides: { needs: 0, checked: (d) => d.preferences.guides, run: (d) => d.prefer({ guides: !d.preferences.guides }) },
};

/** A command as it stands for the present selection. */
export function command(designer: Designer, name: CommandName, at?: Position): MenuAction & { keys: string } {
  const behaviour = BEHAVIOURS[name];
  const [label, keys] = COMMANDS[name];
  return {
    label,
    keys,
    icon: behaviour.icon,
    checked: behaviour.checked?.(designer),
    disabled: designer.outermost.length < (behaviour.needs ?? 1) || behaviour.when?.(designer) === false,
    run: () => behaviour.run(designer, at),
  };
}

const WIDGET_MENU: CommandName[][] = [
  ['cut', 'copy', 'paste', 'duplicate', 'delete'],
  ['front', 'forward', 'backward', 'back'],
  ['group', 'ungroup', 'moveIn', 'moveOut'],
  ['hide', 'read', 'showText'],
];
const FORM_MENU: CommandName[][] = [
  ['addWidget', 'paste', 'selectAll'],
  ['fitForm', 'showText'],
  ['grid', 'guides'],
];

/** Opens the menu of what applies to the selection. */
export function openMenu(designer: Designer, anchor: Anchor, at?: Position): void {
  const parts = (designer.selection.length > 0 ? WIDGET_MENU : FORM_MENU).map((names) =>
    names.map((name) => command(designer, name, at)).filter(({ disabled }) => !disabled),
  );
  showMenu(
    anchor,
    parts.flatMap((part, index): MenuItem[] => (index > 0 ? ['separator', ...part] : part)),
  );
}
