import type { ReferenceRow } from '../reference.ts';

const ofPairs = (name: string, summary: string): ReferenceRow => [
  name,
  summary,
  `kout[] ${name} kfirst[], ksecond[]`,
  `kout[] ${name} kfirst[], knumber`,
  `iout[] ${name} ifirst[], isecond[]`,
];
const ofOne = (name: string, summary: string): ReferenceRow => [
  name,
  summary,
  `kout[] ${name} kin[]`,
  `iout[] ${name} iin[]`,
];

export default [
  ofOne('cbrt', 'Gives the cube root of each member of an array.'),
  ofOne('limit1', 'Keeps each member of an array between 0 and 1.'),
  ofOne('sorta', 'Sorts an array, smallest first.'),
  ofOne('sortd', 'Sorts an array, largest first.'),
  ofPairs('fmax', 'Gives the larger of each pair of members.'),
  ofPairs('fmin', 'Gives the smaller of each pair of members.'),
  ofPairs('fmod', 'Gives the remainder of each member divided by its partner.'),
  ofPairs('hypot', 'Gives the hypotenuse of each pair of members.'),
  ['dot', 'Gives the dot product of two arrays.', 'kout dot kfirst[], ksecond[]', 'iout dot ifirst[], isecond[]'],
] satisfies ReferenceRow[];
