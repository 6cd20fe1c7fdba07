import {
  AudioLines,
  Braces,
  Database,
  File,
  FileCode,
  FileText,
  Image,
  Music,
  SlidersVertical,
  type IconNode,
} from 'lucide';
import { extension } from '../../format/files/paths.ts';
import { fileKind, type FileKind } from '../../project/file-kinds.ts';

const ICONS: Record<FileKind, IconNode> = {
  instrument: SlidersVertical,
  code: FileCode,
  text: FileText,
  sound: AudioLines,
  picture: Image,
  database: Database,
  midi: Music,
  other: File,
};

export function fileIcon(path: string): IconNode {
  return extension(path) === '.json' ? Braces : ICONS[fileKind(path)];
}
