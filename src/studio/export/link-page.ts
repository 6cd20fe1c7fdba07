import { html, nothing, type TemplateResult } from 'lit';
import { Copy, Package } from 'lucide';
import { MAX_LINK_LENGTH, planLink, type LinkPlan } from '../../project/export/link.ts';
import { icon } from '../ui/index.ts';
import type { PageHost } from './page.ts';
import { PlannedPage } from './planned-page.ts';

const select = (event: Event): void => (event.target as HTMLInputElement).select();

export class LinkPage extends PlannedPage<LinkPlan> {
  constructor(host: PageHost) {
    super(host, (source) => planLink(source, location.origin + location.pathname));
  }

  override body(): TemplateResult {
    const url = this.plan?.url;
    if (url === undefined) return super.body();
    const [length, limit] = [url.length, MAX_LINK_LENGTH].map((count) => count.toLocaleString('en'));
    const isLocal = /^(localhost|127\.|\[::1\])/.test(location.hostname);
    return html`<div class="field">
        <input class="input mono" readonly aria-label="Link" .value=${url} @focus=${select} />
        <span>
          ${length} of ${limit} characters.
          ${isLocal ? 'It opens the studio at this address, so whoever follows it must be running Savoy.' : nothing}
        </span>
      </div>
      ${super.body()}`;
  }

  override actions(): TemplateResult {
    const { plan, host } = this;
    if (plan && plan.url === undefined) {
      return html`<button class="button primary" @click=${() => host.show('bundle')}>
        ${icon(Package)}Export a bundle instead
      </button>`;
    }
    return html`<button class="button primary" ?disabled=${!plan} @click=${() => this.#copy(plan!.url!)}>
      ${icon(Copy)}Copy link
    </button>`;
  }

  async #copy(url: string): Promise<void> {
    const { studio } = this.host;
    try {
      await navigator.clipboard.writeText(url);
      studio.toast('The link is copied', { severity: 'success' });
    } catch {
      studio.toast('The browser did not allow copying. Select the link and copy it yourself.', { severity: 'error' });
    }
  }
}
