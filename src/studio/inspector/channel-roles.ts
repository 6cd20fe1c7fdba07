/** The parts that a widget's channels play, from its schema, and the names that new ones get. */

import { addChannel, capitalised, Names, type Draft, type Syntax } from '../../format/edits/index.ts';
import type { Widget } from '../../format/model.ts';
import { schemaOf } from '../../format/widgets/index.ts';

export function rolesOf({ type }: Widget): string[] {
  const { needs, accepts = [] } = schemaOf(type).channels;
  return [...needs, ...accepts];
}

/** Adds channels until it has `count`. Each is named after the widget, and after its role where there are several. */
export function fillChannels(draft: Draft, text: Syntax, widget: Widget, count: number): void {
  const roles = rolesOf(widget);
  const names = Names.of(draft.instrument);
  for (let index = widget.channels.length; index < count; index++) {
    const wanted = roles.length > 1 ? widget.id + capitalised(roles[index]!) : widget.id;
    addChannel(draft, text, { id: index === 0 && wanted === widget.id ? wanted : names.claim(wanted) });
  }
}
