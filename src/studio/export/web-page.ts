import type { SiteReader } from '../../project/export/page/runtime.ts';
import { planWebPage } from '../../project/export/web-page.ts';
import type { PageHost } from './page.ts';
import { PlannedPage } from './planned-page.ts';
import { checkbox } from './report.ts';

const readSite: SiteReader = async (path) => {
  if (import.meta.env.DEV) throw new Error('Web pages are exported from the built studio: use "npm start"');
  const response = await fetch(path).catch(() => undefined);
  if (!response?.ok)
    throw new Error(`A part of the player could not be loaded (${path}). Reload the studio and try again.`);
  return new Uint8Array(await response.arrayBuffer());
};

let keepsValues = true;

export class WebPagePage extends PlannedPage {
  constructor(host: PageHost) {
    super(host, (source) => planWebPage({ ...source, values: keepsValues ? source.values : [] }, readSite));
  }

  protected override options(): unknown {
    return checkbox('Open with the controls as they are now', keepsValues, (checked) => {
      keepsValues = checked;
      void this.replan();
    });
  }
}
