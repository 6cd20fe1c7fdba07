import fc from 'fast-check';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { planLink, readLink } from './link.ts';
import { csd, form, project, textOf } from './testing/sources.ts';

const STUDIO = 'https://studio.test/savoy/';
const FIXTURE = readFileSync(new URL('./fixtures/link-v1.txt', import.meta.url), 'utf8');

describe('a link', () => {
  it('carries a project exactly', async () => {
    const source = project({ 'Ünï.csd': csd('[{"type": "form"}, // 音\n]', '#include "a.udo"') }, ['a.udo']);
    const { url } = await planLink({ project: source }, `${STUDIO}#old`);
    expect(url).toMatch(/^https:\/\/studio\.test\/savoy\/#project=1\.[\w-]+$/);
    const opened = readLink(new URL(url).hash);
    expect([opened.main, textOf(opened), textOf(opened, 'a.udo')]).toEqual(['Ünï.csd', textOf(source), 'a.udo']);
  });

  it('of version 1 still opens, also when a mail program has wrapped it', () => {
    for (const fragment of [FIXTURE, FIXTURE.replace(/.{70}/g, '$&%0D%0A')]) {
      const opened = readLink(fragment);
      expect([opened.main, textOf(opened, 'media/café.txt')]).toEqual(['Tone.csd', 'é']);
      expect(textOf(opened)).toContain('poscil');
    }
    expect(() => readLink(FIXTURE.replace('=1.', '=2.'))).toThrow('newer Savoy');
  });

  it('is refused past the limit, in favour of a bundle', async () => {
    const plan = await planLink(
      { project: project({ 'a.csd': csd(form()), 'media/a.wav': randomBytes(50_000) }) },
      STUDIO,
    );
    expect(plan.url).toBeUndefined();
    await expect(plan.build()).rejects.toThrow('the limit is 64,000. Export a bundle');
    expect(() => readLink(FIXTURE.repeat(1000))).toThrow('the limit');
  });

  it('gives a clear message however it is damaged', () => {
    fc.assert(
      fc.property(fc.nat(FIXTURE.length), fc.nat(FIXTURE.length), fc.string(), (from, length, insert) => {
        try {
          readLink(FIXTURE.slice(0, from) + insert + FIXTURE.slice(from + length));
        } catch (error) {
          expect(error.message).toMatch(/^The link/);
        }
      }),
    );
  });
});
