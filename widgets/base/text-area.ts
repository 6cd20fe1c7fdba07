/** The look that textEditor and csoundOutput share. */

import { css } from 'lit';
import type { PropsOf } from '../../src/format/interface/schema.ts';
import type { csoundOutput } from '../../src/format/widgets/panels.ts';
import type { WidgetHost } from './host.ts';
import { boxLook, boxStyles, cssFont, familyIn, sizeOr, type Look } from './look.ts';

export const textAreaStyles = [
  boxStyles,
  css`
    .box {
      padding: var(--padding) 6px;
      overflow: auto;
      resize: none;
      scrollbar-color: color-mix(in srgb, currentColor 45%, transparent) transparent;
      scrollbar-width: var(--scrollbars, thin);
      user-select: text;
      -webkit-user-select: text;
    }
    textarea::placeholder {
      color: inherit;
    }
  `,
];

export function textAreaLook(
  host: WidgetHost,
  { bounds, style }: Pick<PropsOf<typeof csoundOutput>, 'bounds' | 'style'>,
): Look {
  const size = sizeOr(style.fontSize, 14);
  const spare = (bounds.height - 1.2 * size) / 2 - style.borderWidth;
  return {
    ...boxLook(style),
    font: cssFont({ ...style, fontFamily: familyIn(host, style.fontFamily) }, size),
    ink: style.fontColor,
    align: style.textAlign,
    // A box with room for only one line has it in the middle.
    padding: Math.max(0, Math.floor(spare < 0.6 * size ? spare : Math.min(4, spare - 0.6 * size))),
  };
}
