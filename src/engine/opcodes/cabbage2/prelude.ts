import type { Instrument } from '../../../format/model.ts';

/** The lines that go above a Cabbage 2 orchestra: the section's macros as strings, and the code of imported plants. */
export function preludeOf({ settings: { cabbage2 } }: Instrument): string {
  if (!cabbage2) return '';
  // The macro's body is read once by the preprocessor, to which # and $ mean something, and then as a string.
  const quoted = (text: string): string =>
    text.replace(/["\\#$\n]/g, (sign) => `\\${sign.charCodeAt(0).toString(8).padStart(3, '0')}`);
  const macros = Object.entries(cabbage2.macros).map(([name, text]) => `#define ${name} #"${quoted(text)}"#\n`);
  return macros.join('') + (cabbage2.code === '' ? '' : `${cabbage2.code}\n`);
}
