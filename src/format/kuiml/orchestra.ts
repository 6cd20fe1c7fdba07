/** The Csound part of a converted skin. A skin holds no sound, so this only lays out its channels and tables. */

import type { Curve, DataModel, Param } from './data-model.ts';

const NUMBERS_IN_A_LINE = 12;

function variableNamer(): (rate: string, id: string) => string {
  const taken = new Set<string>();
  return (rate, id) => {
    const words = id.replace(/^dsp\./, '').replace(/(?:^|[._]+)(.?)/g, (_, first: string) => first.toUpperCase());
    let name = `${rate}${words || 'Value'}`;
    while (taken.has(name)) name += '_';
    taken.add(name);
    return name;
  };
}

function tableLines({ id, table, samples }: Curve, variable: string): string[] {
  const start = `${variable} = ftgen(${table}, 0, -${samples.length}, -2,`;
  if (samples.every((sample) => sample === 0)) return [`${start} 0) ; ${id}`];
  const rows = Array.from({ length: Math.ceil(samples.length / NUMBERS_IN_A_LINE) }, (_, row) =>
    samples.slice(row * NUMBERS_IN_A_LINE, (row + 1) * NUMBERS_IN_A_LINE).join(', '),
  );
  return [`; ${id}`, `${start}\n  ${rows.join(',\n  ')})`];
}

/** Ids hold only letters, digits, dots and underscores, so they are safe in code. */
export function orchestraOf({ params, curves }: DataModel): string {
  const name = variableNamer();
  const variable = ({ id, text }: Param): string => name(text === undefined ? 'k' : 'S', id);
  const all = [...params.values()];
  const read = all
    .filter(({ role }) => role !== 'output')
    .map((param) => `  ${variable(param)} = cabbageGetValue("${param.id}")`);
  const written = all
    .filter(({ role }) => role === 'output')
    .map((param) => `  ; cabbageSetValue("${param.id}", ${variable(param)})`);
  const tables = [...curves.values()].flatMap((curve) => tableLines(curve, name('gi', curve.id)));
  const body = [
    read,
    ['  ; Make the sound here.'],
    written.length > 0 ? ['  ; The skin shows these:', ...written] : [],
  ];
  return `<CsoundSynthesizer>
<CsOptions>
-n -d -m0
</CsOptions>
<CsInstruments>
ksmps = 32
nchnls = 2
0dbfs = 1
${tables.length > 0 ? `\n${tables.join('\n')}\n` : ''}
instr Main
${body.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n')}
endin
</CsInstruments>
<CsScore>
i "Main" 0 z
</CsScore>
</CsoundSynthesizer>
`;
}
