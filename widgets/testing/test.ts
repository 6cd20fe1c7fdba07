import { test as base } from '../../e2e/support/player.ts';
import { Hands } from './hands.ts';

export { csd, expect } from '../../e2e/support/player.ts';
export { widget } from './hands.ts';

export const test = base.extend<{ hands: Hands }>({ hands: ({ player }, use) => use(new Hands(player)) });
