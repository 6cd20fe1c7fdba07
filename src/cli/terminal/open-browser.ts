import { spawn } from 'node:child_process';

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

/** Opens the user's browser where there is a desktop. Failing is harmless, since the address has been printed. */
export function openBrowser(url: string): void {
  const hasDisplay = process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY;
  const [program, ...args] = OPENERS[process.platform] ?? (hasDisplay ? ['xdg-open'] : []);
  if (program === undefined || process.env.CI) return;
  spawn(program, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}
