import { chromium, type Page } from '@playwright/test';
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export const CHROMIUM_FLAGS = [
  '--autoplay-policy=no-user-gesture-required',
  '--use-fake-device-for-media-stream',
  '--disable-quic',
  '--disable-gpu',
];

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

export function onPath(names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** The browser named by CHROMIUM, else one on the PATH, else Playwright's own. One is installed when there is none. */
export function findChromium(): string {
  const find = (): string | undefined =>
    process.env.CHROMIUM ?? onPath(NAMES) ?? [chromium.executablePath()].find((path) => existsSync(path));
  if (!find()) {
    const apt = process.getuid?.() === 0 && onPath(['apt-get']);
    const install = apt ? 'apt-get update -qq && apt-get install -y -qq chromium' : 'npx playwright install chromium';
    execSync(install, { stdio: 'inherit' });
  }
  const found = find();
  if (!found) throw new Error('No Chromium was found. Install one, or set CHROMIUM to its path.');
  return found;
}

/** Playwright starts to catch file pickers a moment after it is first asked to, and a quick key press can come sooner. */
export function catchFileChoosers(page: Page): void {
  page.on('filechooser', () => undefined);
}

/** Chromium without its own windows and toolbars, which opens a page in far less time. Not every machine has it. */
export function findHeadlessShell(): string {
  return process.env.CHROMIUM ?? onPath(['chromium-headless-shell']) ?? findChromium();
}
