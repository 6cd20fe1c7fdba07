import { expect, test } from 'vitest';
import { csd, tryPlay } from '../../testing/index.ts';

const LINES =
  '<Cabbage>\nform size(99, 99)\nimage channel("back")\nimage channel("a")\nimage channel("b")\n</Cabbage>\n';

/** Each opcode's forms as `outputs<inputs`, in Csound's type letters. */
const FORMS = {
  cabbageGetValue: 'i<S k<S S<S kk<S kk<Si Sk<S Sk<Si k[]<S[] S[]<S[] k[]k[]<S[] S[]k[]<S[]',
  cabbageSetValue: '<Si <Sk <Skk <SS <SSk',
  cabbageSet: '<SS <SSS <SSi <SSiS <SSSS <kSS <kSSS <kSSSS <kSSk <kSSkik <kSSk[] <iSSi',
  cabbageGet: 'i<SS k<SS kk<SS S<SS i[]<SS k[]<SS S[]<SS k<S kk<S S<S Sk<S',
  cabbageChanged: 'Sk<S[] kk<S[] Sk<S[]k kk<S[]kk Sk<S[]ii',
  cabbageCreate: '<SS',
  cabbageGetWidgetChannels: 'S[]< S[]<S',
  cabbageFindFiles: 'S[]<S S[]<SSS S[]<kSSS',
  cabbageCopyFile: '<SS <SSS',
  cabbageChannelStateSave: 'i<S k<S',
  cabbageChannelStateRecall: 'i<S k<S k<Sk k<SS[]',
  channelStateSave: 'i<S k<S',
  channelStateRecall: 'i<S k<S k<SS[]',
  cabbageSetStateValue: '<Si <Sk <SS <Si[] <Sk[] <SS[]',
  cabbageGetStateValue: 'i<S k<S S<S i[]<S k[]<S S[]<S',
  cabbageWriteStateData: '<iS',
  cabbageReadStateData: 'S<',
  cabbageHasStateData: 'i< k<',
  cabbageMidiFileReader: 'k[]k[]k[]k[]kk<Sikkkk k[]k[]k[]k[]kk<Sikkkki',
  cabbageMidiFileInfo: '<S',
  cabbageMidiSender: '<',
  cabbageMidiListener: 'k[]k[]k[]k< k[]k[]k[]k<k',
  cabbageProfilerStart: '<SS',
  cabbageProfilerStop: 'k<SS',
  cabbageProfilerPrint: '<Sk',
  cabbageWebSend: '<SSi <kSSk <SSa <kSSa',
  cabbageWebSendArray: '<SSi[] <kSSk[]',
  cabbageWebSendTable: '<SSi <kSSi',
  cabbageBluetooth: 'k<SS',
  strToArray: 'S[]<SS',
  strRemove: 'S<SS S<SSi',
  strToFile: 'i<SS i<SSi',
  fileToStr: 'S<S',
};

test('every form that Cabbage 2 has compiles', async () => {
  const types = (letters: string) => letters.match(/\w(\[\])?/g) ?? [];
  const calls = Object.entries(FORMS).flatMap(([name, forms]) =>
    forms.split(' ').map((form, index) => {
      const [outputs, inputs] = form.split('<').map(types);
      const results = outputs.map((type, i) => `${type[0]}${name}${index}_${i}${type.slice(1)}`);
      return `${results.join()} ${name} ${inputs.map((type) => type[0] + (type[1] ? 'List' : 'One')).join()}`;
    }),
  );
  const inputs = 'iOne = 1\nkOne = 1\naOne = 1\nSOne = "a"\niList[] init 1\nkList[] init 1\nSList[] init 1';
  const run = await tryPlay(LINES + csd(`instr 2\n${inputs}\n${calls.join('\n')}\nendin`, { header: '' }));
  expect(run.diagnostics).toEqual([]);
  expect(run.performance.ksmps).toBe(32);
});

test('a widget goes directly behind another, or to the front', async () => {
  const layers = '"%d %d %d", cabbageGet:i("back", "zIndex"), cabbageGet:i("a", "zIndex"), cabbageGet:i("b", "zIndex")';
  const run = await tryPlay(
    LINES +
      csd(`instr 1
        cabbageSet "b", "moveBehind", "a"
        chnset sprintf(${layers}), "behind"
        cabbageSet "back", "toFront"
        chnset sprintf(${layers}), "front"
      endin`),
  );
  const order = (channel: string) => {
    const layer = String(run.channel(channel)).split(' ').map(Number);
    return [0, 1, 2].sort((a, b) => layer[a] - layer[b]).map((position) => ['back', 'a', 'b'][position]);
  };
  run.step();
  expect(order('behind')).toEqual(['back', 'b', 'a']);
  expect(order('front')).toEqual(['b', 'a', 'back']);
});
