/** The little of XML that Cabbage 2's plants and early presets use. Neither is reliably well formed. */

const ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

export function unescapeXml(text: string): string {
  return text.replace(/&(?:(lt|gt|amp|quot|apos)|#(\d{1,5})|#x([\da-f]{1,4}));/g, (_entity, ...groups: string[]) => {
    const [name, decimal, hex = ''] = groups;
    return name ? ENTITIES[name]! : String.fromCharCode(decimal ? Number(decimal) : parseInt(hex, 16));
  });
}

/** The text inside the first element of a name. */
export function elementText(xml: string, name: string): string | undefined {
  const from = xml.indexOf(`<${name}>`);
  const to = xml.indexOf(`</${name}>`, from);
  if (from < 0 || to < 0) return undefined;
  return unescapeXml(xml.slice(from + name.length + 2, to).replace(/<!\[CDATA\[|\]\]>/g, '')).trim();
}
