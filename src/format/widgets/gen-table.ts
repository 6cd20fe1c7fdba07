import { field } from '../fields.ts';
import { defineWidget } from '../schema.ts';
import { corners, font, label, outline } from './parts.ts';

export const NO_TABLE = -9999;

export const genTable = defineWidget({
  type: 'genTable',
  title: 'Table',
  summary: 'Draws a function table or a sound file, and sends the region dragged on it.',
  bounds: [0, 0, 200, 100],
  automatable: false,
  channels: { needs: [], accepts: ['start', 'length'], unbounded: true },
  aliases: {
    'range.y': 'range',
    'range.x': 'range',
    sample: 'range',
    sampleRange: 'range',
    'sampleRange.min': 'range.start',
    'sampleRange.max': 'range.end',
    'style.fillColor': 'style.fill',
    'style.backgroundColor': 'style.background',
    'style.label': 'style',
    'colour.fill': 'style.fill',
    'colour.background': 'style.background',
  },
  fields: {
    tableNumber: field.number(NO_TABLE, 'The table drawn. Setting it, even to the same number, redraws.', { step: 1 }),
    file: field.file('A sound to draw. One declared here is also loaded into table `tableNumber`.'),
    fill: field.boolean(true, 'False draws only the outline.'),
    range: field.group('The part that is shown.', {
      min: field.number(-1, 'The amplitude at the bottom edge.', { step: 0.01 }),
      max: field.number(1, 'The amplitude at the top edge.', { step: 0.01 }),
      start: field.number(0, 'The first sample.', { min: 0, step: 1 }),
      end: field.number(-1, 'The sample at the right edge; -1 is the end of the table.', { min: -1, step: 1 }),
    }),
    selectableRegions: field.boolean(false, 'A drag sends a start to the first channel and a length to the second.'),
    regionUnits: field.extension(
      field.choice(['samples', 'normalised'], 'Whole samples of the table, or 0–1 of the visible range.'),
    ),
    label: label(''),
  },
  style: {
    fill: field.colour('#93d200', 'Colour of the waveform.'),
    background: field.colour('#00000022', 'Colour behind it.'),
    strokeColor: field.colour('#dddddd', 'Colour of its outline.'),
    strokeWidth: field.number(1, 'Thickness of its outline.', { min: 0 }),
    logarithmic: field.boolean(false, 'Both axes are logarithmic.'),
    logarithmicY: field.boolean(false, 'The amplitude axis is logarithmic.'),
    ...corners(4),
    ...outline(1, '#dddddd'),
    ...font(),
  },
});
