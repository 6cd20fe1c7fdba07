import AxeBuilder from '@axe-core/playwright';
import type { Page } from '@playwright/test';

/** axe for a page, without its costly parts: loading it anew for each analysis, and describing all that passes. */
export async function axeFor(page: Page) {
  const axeSource = (await page.evaluate(() => 'axe' in window)) ? ';' : undefined;
  return new AxeBuilder({ page, axeSource }).setLegacyMode().options({ resultTypes: ['violations'] });
}
