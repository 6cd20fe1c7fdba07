/** Gives an instrument's names for files the spelling that they need once those files, or the instrument, have moved. */

import { quote } from '../../format/edits/orchestra.ts';
import type { FileEdit } from '../../format/edits/text-edit.ts';
import { findFile, type FileTree, type Project } from '../../format/files/files.ts';
import {
  csoundPath,
  dirname,
  extension,
  isAbsolute,
  isWithin,
  join,
  projectPath,
  stem,
} from '../../format/files/paths.ts';
import { decodeText } from '../../format/files/text.ts';
import { readInstrument } from '../../format/instrument.ts';
import type { ChannelValue, Instrument } from '../../format/model.ts';
import { isList, isPopulated, isPresetList, type ListProps } from '../../format/widgets/lists.ts';
import type { FollowValue } from '../../state/changes.ts';
import { populatedItems } from '../../state/populate.ts';
import { mentionsInCode, type Mention } from '../export/mentions.ts';
import { Finder, findReferences } from '../export/references.ts';

/** A plain word is as likely to be a channel's name as a folder's, unless it comes after one of these. */
const BEFORE_FOLDER =
  /(director(y|ies)|currentDir|populate|cabbage(Get|Find)Files|ftsamplebank|--env:)[^\n}]*$|"directories"\s*:\s*\[[^\]]*$/i;
/** The folder at the start of a name with blanks, such as `drums/%d.wav`. */
const FIXED_FOLDER = /^[^%$*]+[/\\](?=[^/\\]*[%$*])/;

function relative(path: string, folder: string): string {
  if (!isWithin(path, folder)) return join('..', relative(path, dirname(folder)));
  return path.slice(folder.length).replace(/^\//, '');
}

/** One instrument, before and after a move. */
export class MovedNames {
  readonly before: Project<FileTree>;
  readonly after: Project<FileTree>;
  readonly #moved: (path: string) => string;
  readonly #finders: Record<'before' | 'after', Finder>;
  #read: Instrument | undefined;

  /** `moved` gives the new path of any file or folder. */
  constructor(before: Project<FileTree>, after: FileTree, moved: (path: string) => string) {
    this.before = before;
    this.after = { main: moved(before.main), files: after };
    this.#moved = moved;
    this.#finders = { before: new Finder(before.files, before.main), after: new Finder(after, this.after.main) };
  }

  /** The edits that its text and its included files need, by the paths that they have before the move. */
  edits(): FileEdit[] {
    const { files } = this.before;
    const { found, code } = findReferences(this.#instrument, files, this.#finders.before);
    // Its options may have added folders to search.
    this.#finders.after.folders.push(...this.#finders.before.folders.slice(2).map(this.#moved));
    const texts = new Map<string, string>();
    const textOf = (path: string): string =>
      texts.get(path) ?? texts.set(path, decodeText(files.read(path)!)).get(path)!;
    const edits: FileEdit[] = [];
    const change = (mention: Mention): void => {
      const { name, path, from, to } = mention;
      const text = textOf(path);
      const now = this.#respell(mention, BEFORE_FOLDER.test(text.slice(Math.max(0, from - 200), from)));
      if (now === name) return;
      // An option may be written without quotation marks.
      const isBare = /([\s=]|-[Fi])$/.test(text.slice(from - 2, from));
      edits.push({ path, from, to, insert: isBare && /\s/.test(now) ? quote(now) : quote(now).slice(1, -1) });
    };
    for (const mention of found) {
      // Of "%s/kick.wav", only what follows the blank is the name.
      const blank = mention.isPiece
        ? /^(%s|\$\w+\.?)/.exec(textOf(mention.path).slice(mention.from, mention.to))
        : null;
      change({ ...mention, from: mention.from + (blank?.[0].length ?? 0) });
    }
    for (const mention of code.flatMap((each) => [...mentionsInCode(each)])) {
      const name = FIXED_FOLDER.exec(textOf(mention.path).slice(mention.from, mention.to))?.[0];
      if (name !== undefined) change({ ...mention, name, to: mention.from + name.length });
    }
    return edits;
  }

  readonly follow: FollowValue = (channel, value) => {
    const list = this.#populated(channel);
    if (list && (typeof value === 'number' || list.populate.values === 'names')) return this.#followItem(list, value);
    if (typeof value === 'number') return value;
    if (value.startsWith(`${csoundPath('')}/`)) {
      const path = projectPath(value);
      return path === undefined || this.#moved(path) === path ? value : csoundPath(this.#moved(path));
    }
    return this.#respell({ name: value, path: this.before.main, from: 0, to: 0, use: 'maybe' }, false);
  };

  /** The `.snaps` file that its menu names outright, if there is one. */
  get namedSnaps(): string | undefined {
    const [menu] = this.#instrument.widgets.flatMap(({ props }) => (isList(props) && isPresetList(props) ? props : []));
    const name = menu?.populate.fileType;
    return name?.includes('*') ? undefined : name;
  }

  get #instrument(): Instrument {
    return (this.#read ??= readInstrument(this.before));
  }

  #populated(channel: string): ListProps | undefined {
    const widget = this.#instrument.widgets.find(({ props }) => props.channels[0]?.id === channel)?.props;
    return widget && isList(widget) && isPopulated(widget) && !isPresetList(widget) ? widget : undefined;
  }

  /** A list may hold a file's place among its items, or its name alone. */
  #followItem(list: ListProps, value: ChannelValue): ChannelValue {
    const { main, files } = this.before;
    const populate = { ...list.populate, values: 'paths' as const };
    const pathsOf = (items: string[]): string[] => items.map((item) => projectPath(item)!);
    const before = pathsOf(populatedItems({ ...list, populate }, this.before));
    if (typeof value === 'string') {
      const path = before.find((each) => stem(each) === value);
      return path === undefined ? value : stem(this.#moved(path));
    }
    const named = [populate.directories].flat().filter((name) => typeof name === 'string');
    const directories = named
      .map((name) => findFile(files, name, [dirname(main)]) ?? name)
      .map(this.#moved)
      .map(csoundPath);
    const after = pathsOf(populatedItems({ ...list, populate: { ...populate, directories } }, this.after));
    const first = Number(list.indexOffset);
    const path = before[value - first];
    const index = path === undefined ? -1 : after.indexOf(this.#moved(path));
    return index < 0 ? value : first + index;
  }

  /** A name that still finds its file stays as it is written. */
  #respell(mention: Mention, mayBeFolder: boolean): string {
    const { name, use, isPiece, isMedia } = mention;
    const was = name.length > 1024 ? undefined : this.#finders.before.find(mention)?.target;
    if (was === undefined) return name;
    const isWord = !/[/\\]/.test(name) && extension(name) === '';
    if (!/[^./\\]/.test(name) || (isWord && !mayBeFolder && use === 'maybe')) return name;
    const [target, path] = [this.#moved(was), this.#moved(mention.path)];
    const finds = (each: string): boolean =>
      this.#finders.after.find({ ...mention, name: each, path })?.target === target;
    if (finds(name)) return name;
    const ending = /[/\\]$/.test(name) ? '/' : '';
    const isTail = isPiece && /^[/\\]/.test(name) && projectPath(name) === undefined;
    if (isAbsolute(name) && !isTail) return csoundPath(target) + ending;
    const home = dirname(this.after.main);
    const media = join(home, 'media');
    const leavesOutMedia =
      !/^(\.\/)?media\b/i.test(name) && (isMedia || isWithin(was, join(dirname(this.before.main), 'media')));
    const folders = [
      ...(leavesOutMedia && isWithin(target, media) ? [media] : []),
      use === 'include' ? dirname(path) : home,
      home,
    ];
    const spellings = folders.map((folder) => (isTail ? '/' : '') + (relative(target, folder) || '.') + ending);
    return spellings.find(finds) ?? spellings.at(-1)!;
  }
}
