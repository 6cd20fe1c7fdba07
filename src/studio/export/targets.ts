import { Link, Package } from 'lucide';
import { planBundle } from '../../project/export/bundle.ts';
import { LinkPage } from './link-page.ts';
import type { ExportTarget } from './page.ts';
import { PlannedPage } from './planned-page.ts';

export const TARGETS: readonly [ExportTarget, ...ExportTarget[]] = [
  {
    id: 'bundle',
    title: 'Bundle',
    hint: 'For Savoy and Cabbage',
    icon: Package,
    summary: 'A zip of the instrument with its sounds, presets and databases. It opens again here and in Cabbage 3.',
    open: (host) => new PlannedPage(host, ({ project, everything }) => planBundle({ project, everything }), true),
  },
  {
    id: 'link',
    title: 'Link',
    hint: 'To paste in a message',
    icon: Link,
    summary: 'The whole project travels inside the link, so nothing is uploaded. It suits instruments without sounds.',
    open: (host) => new LinkPage(host),
  },
];
