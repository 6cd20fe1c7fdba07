/** The HTML of an exported page. Nothing of the user's is in it but as escaped text or base64. */

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

const STYLE = `
html { color-scheme: dark; color: #9aa3b2; background: #0d0f13; font: 13px/1.5 system-ui, sans-serif; }
body { display: grid; grid-template: 1fr auto / minmax(0, 1fr); min-height: 100svh; margin: 0; }
main { align-self: center; padding: min(24px, 2vw); text-align: center; }
h1 { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
savoy-player[hidden] { display: none; }
savoy-player::part(form), savoy-player::part(bar) { box-shadow: 0 0 0 1px #262b34; }
savoy-player::part(form) { border-radius: 8px 8px 0 0; }
savoy-player::part(bar) { position: sticky; bottom: 0; border-radius: 0 0 8px 8px; text-align: start; }
#turn { display: none; }
@media (pointer: coarse) and (orientation: portrait) and (width < 500px) { #turn { display: block; } }
footer { padding: 12px; text-align: center; }
summary { display: inline; font-size: 12px; cursor: pointer; }
summary:hover { text-decoration: underline; }
pre { max-width: 90ch; margin: 16px auto; font-size: 12px; text-align: start; white-space: pre-wrap; overflow-wrap: anywhere; }
`;

/** On a phone held upright, a form wider than this shrinks to about half its size. */
const WIDE_FORM = 700;

export function pageStart(title: string, width: number, notices: string): string {
  const hint = width > WIDE_FORM ? '<p id="turn">Turn your phone for larger controls.</p>\n' : '';
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="Savoy">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<main>
<h1>${escapeHtml(title)}</h1>
<savoy-player hidden></savoy-player>
<p id="status" role="status">Loading… <noscript>This instrument needs JavaScript.</noscript></p>
${hint}</main>
<footer><details><summary>Made with Savoy and Csound · Third-party notices</summary>
<pre>${escapeHtml(notices)}</pre>
</details></footer>
`;
}

export function fileTags(name: string, isGzipped: boolean): [open: string, close: string] {
  return [
    `<script type="application/octet-stream" data-file="${name}"${isGzipped ? ' data-gzip' : ''}>`,
    '</script>\n',
  ];
}

export function pageEnd(loader: string): string {
  return `<script>{${loader}\n}</script>\n</body>\n</html>\n`;
}
