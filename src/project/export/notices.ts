/** Third-party notices. The build writes them as sections, each headed by a name and by what it is used in. */

export const NOTICES_FILE = 'third-party-notices.txt';
export const NOTICE_RULE = `\n\n${'='.repeat(80)}\n`;
/** Marks the sections that an exported page has no need of. */
export const STUDIO_ONLY = '(used only in the studio)';

/** For exports that hold none of Savoy's code. */
export const ZIP_NOTICES = {
  [NOTICES_FILE]: `This folder was exported by Savoy. The instrument and its files belong to their authors.

It is played by Csound, which is not included. Csound is free software under the GNU Lesser
General Public License, version 2.1 or later: https://github.com/csound/csound
`,
};

/** The notices of the player alone, less those of the named packages. */
export function playerNotices(all: string, without: readonly string[]): string {
  const isWanted = (section: string): boolean => {
    const heading = section.split('\n', 1)[0]!;
    return !heading.includes(STUDIO_ONLY) && !without.includes(heading.split(' ', 1)[0]!);
  };
  return all.split(NOTICE_RULE).filter(isWanted).join(NOTICE_RULE);
}
