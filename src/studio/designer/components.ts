/** The designer's commands for components. */

import { html } from 'lit';
import { union } from '../../format/bounds.ts';
import { messageOf } from '../../format/diagnostic.ts';
import * as edits from '../../format/edits/index.ts';
import { textAt } from '../../format/interface/components.ts';
import { showDialog } from '../ui/index.ts';
import type { Designer } from './designer.ts';
import { freeTitle } from './pages.ts';
import type { Item } from './scene.ts';

/** The instance that the selection is, or is in. */
export function instanceInUse({ selected, scene }: Designer): Item | undefined {
  const [instance, ...others] = new Set(
    selected.map((item) => (item.node.instance ? item : scene.item(item.node.memberOf))),
  );
  return others.length === 0 ? instance : undefined;
}

export function instancesOf({ scene }: Designer, component: string): Item[] {
  return scene.items.filter(({ node }) => node.instance?.component === component);
}

/** What an instance's own `prefix` is, without those of the instances around it. */
function outerPrefix({ scene }: Designer, { node }: Item): string {
  return scene.item(node.memberOf)?.node.instance?.prefix ?? '';
}

export function ownPrefix(designer: Designer, instance: Item): string {
  return instance.node.instance!.prefix.slice(outerPrefix(designer, instance).length);
}

/** Those of the widgets and of all that is in them, as they are written. */
function channelsIn(designer: Designer, items: readonly Item[]): string[] {
  const inner = ({ node, children }: Item): string[] => [
    ...node.props.channels.map(({ id }) => id),
    ...children.flatMap(inner),
  ];
  return [
    ...new Set(items.flatMap((item) => inner(item).map((name) => name.slice(outerPrefix(designer, item).length)))),
  ];
}

function nameProblem({ instrument }: Designer, name: string): string | undefined {
  return instrument.components?.includes(name) ? `There is a component named “${name}” already.` : undefined;
}

interface Answers {
  name: string;
  prefix: string;
}

/** Asks for a prefix, and a name when one is given. It shows what the channels will be called, and stays open on a fault. */
async function ask(
  title: string,
  answers: Partial<Answers> & { prefix: string },
  channels: (prefix: string) => string[],
  apply: (answers: Answers) => void,
): Promise<void> {
  let problem: string | undefined;
  const start = { ...answers };
  await showDialog({
    title,
    body(close, update) {
      const input = (key: keyof Answers, label: string): unknown => {
        const take = ({ target }: Event): void => {
          [answers[key], problem] = [(target as HTMLInputElement).value.trim(), undefined];
          update();
        };
        return html`<label class="field" style="margin-bottom:12px">
          ${label}
          <input
            class="input"
            ?autofocus=${key === 'name' || start.name === undefined}
            ?required=${key === 'name'}
            autocomplete="off"
            spellcheck="false"
            value=${start[key] ?? ''}
            @input=${take}
          />
        </label>`;
      };
      const submit = (event: SubmitEvent): void => {
        event.preventDefault();
        try {
          apply({ name: '', ...answers });
          close();
        } catch (error) {
          problem = messageOf(error);
          update();
        }
      };
      const names = channels(answers.prefix);
      const shown = names.slice(0, 4).join(', ') + (names.length > 4 ? ` and ${names.length - 4} more` : '');
      return html`<form @submit=${submit}>
        ${start.name === undefined ? undefined : input('name', 'Name')} ${input('prefix', 'Channel prefix')}
        <p class="muted" style="overflow-wrap:anywhere">
          ${names.length > 0 ? `This instance's channels will be ${shown}. The orchestra, links and presets follow.` : 'It has no channels yet.'}
        </p>
        ${problem && html`<p class="error-text" role="alert">${problem}</p>`}
        <footer>
          <button type="button" class="button" @click=${() => close()}>Cancel</button>
          <button class="button primary">${start.name === undefined ? 'Change prefix' : 'Make component'}</button>
        </footer>
      </form>`;
    },
  });
}

export function makeComponent(designer: Designer): Promise<void> {
  const items = designer.outermost;
  if (items.some(({ parent }) => parent !== items[0]!.parent))
    throw new Error('The widgets of a component must be in the same group or page. Select them there.');
  const title = items.length === 1 ? textAt(items[0]!.node.props, 'label', 'text').replace(/\s*\d+$/, '') : '';
  const name = freeTitle(title === '' || title === 'Group' ? 'Module' : title, designer.instrument.components ?? []);
  const channels = channelsIn(designer, items);
  const shared = edits.sharedPrefix(channels);
  const prefix =
    shared || designer.names().claimPrefix(`${edits.channelName(name).replace(/\d+$/, '') || 'part'}1_`, channels);
  // A new prefix takes the place of the one that the channels share.
  const stripped = (now: string): string => (channels.every((one) => one.startsWith(now)) ? now : shared || now);
  const renamed = (now: string): string[] => channels.map((one) => now + edits.unprefixed(one, stripped(now)));
  return ask('Make a component', { name, prefix }, renamed, (answers) => {
    const problem = nameProblem(designer, answers.name);
    if (problem !== undefined) throw new Error(problem);
    const bounds = union(items.map(({ box }) => box));
    designer.change((draft) => {
      const widgets = items.map(({ id }) => draft.widget(id));
      const made = edits.makeComponent(draft, widgets, {
        name: answers.name,
        prefix: stripped(answers.prefix),
        bounds,
      });
      edits.setPrefix(draft, made, answers.prefix);
      return [made];
    });
    designer.announce(`The component ${answers.name} is made, and is in the palette`);
  });
}

export function changePrefix(designer: Designer): Promise<void> {
  const instance = instanceInUse(designer)!;
  const old = ownPrefix(designer, instance);
  const rests = channelsIn(designer, [instance]).map((name) => name.slice(old.length));
  const renamed = (prefix: string): string[] => rests.map((rest) => prefix + rest);
  return ask('Change the prefix', { prefix: old }, renamed, ({ prefix }) => {
    designer.change((draft) => edits.setPrefix(draft, draft.widget(instance.id), prefix));
    designer.announce(`The prefix is ${prefix}`);
  });
}

export function detach(designer: Designer): void {
  const { id, node } = instanceInUse(designer)!;
  designer.change((draft) => [edits.detach(draft, draft.widget(id))]);
  designer.announce(`${id} is detached from ${node.instance!.component}`);
}

export async function renameComponent(
  designer: Designer,
  from = instanceInUse(designer)!.node.instance!.component,
): Promise<void> {
  const validate = (name: string): string | undefined => (name === from ? undefined : nameProblem(designer, name));
  const to = await designer.studio.prompt({
    title: 'Rename the component',
    label: 'Name',
    value: from,
    confirm: 'Rename',
    validate,
  });
  if (to === undefined) return;
  designer.change((draft) => edits.renameComponent(draft, from, to));
  designer.announce(`${from} renamed to ${to}`);
}

export function deleteComponent(designer: Designer, name: string): void {
  const { length } = instancesOf(designer, name);
  designer.change((draft) => (edits.deleteComponent(draft, name), []));
  const kept =
    length === 1 ? ' Its instance stays, as plain widgets.' : ` Its ${length} instances stay, as plain widgets.`;
  designer.studio.toast(`The component “${name}” is deleted.${length > 0 ? kept : ''}`);
}
