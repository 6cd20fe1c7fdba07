import type { Service } from '../service.ts';

/** Hands the page the bundle that was named, which it opens as a copy. */
export default {
  name: 'bundle',
  start: ({ opened }) => (opened?.kind === 'bundle' ? { routes: { 'GET bundle': () => opened.bytes } } : undefined),
} satisfies Service;
