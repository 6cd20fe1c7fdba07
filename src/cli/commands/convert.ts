import { convertToCabbage3 } from '../../format/cabbage2/convert.ts';
import { formatDiagnostic } from '../../format/diagnostic.ts';
import { decodeFile, encodeText } from '../../format/text.ts';
import type { Command } from '../command.ts';
import { openProject } from '../open-project.ts';
import { writeFile } from '../write-file.ts';

export default {
  usage: 'FILE -o OUT.csd',
  summary: 'Rewrites a Cabbage 2 instrument as Cabbage 3',
  details:
    'What could not be carried over is listed on standard error. OUT keeps the encoding and line endings of FILE, and looks for sounds and pictures in its own folder.',
  options: { output: { value: 'OUT', short: 'o', help: 'The .csd to write' } },
  run(args) {
    const [file] = args.exactly('FILE');
    const output = args.required('output', '-o OUT');
    const project = openProject(file);
    const { text, notes } = convertToCabbage3(project);
    writeFile(output, encodeText(text, decodeFile(project.files.read(project.main)!).format));
    for (const note of notes) console.error(formatDiagnostic(note, file));
    return Promise.resolve(0);
  },
} satisfies Command;
