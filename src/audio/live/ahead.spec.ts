import { csd, expect, test } from '../../../e2e/support/player.ts';

const KNOB = { type: 'rotarySlider', channels: [{ id: 'hz', range: { max: 1000, defaultValue: 300 } }] };
const BUTTON = { type: 'button', id: 'go', latched: false, channels: [{ id: 'go' }] };
const OLD_ORCHESTRA = `instr 1\nkJitter = abs(rand(2))\nkGo, kPressed cabbageGetValue "go"
  schedkwhen kPressed, 0, 0, 2, 0, 60\nendin\ninstr 2\nout poscil(.5, 500)\nendin`;
const text = (factor) =>
  csd(
    [KNOB],
    `gidb dbconnect "sqlite", "a.db"\ndbexec gidb, "CREATE TABLE IF NOT EXISTS t(n)"\ngihz chnget "hz"
    instr 1\nout poscil(.5, gihz * ${factor})\nendin`,
  );

test('what is compiled ahead does nothing until Run, and never plays a stale value or text', async ({
  player,
  page,
}) => {
  await page.addInitScript(() => {
    const { postMessage } = MessagePort.prototype;
    window.asked = [];
    MessagePort.prototype.postMessage = function (...args) {
      window.asked.push(args[0]?.method);
      postMessage.apply(this, args);
    };
  });
  const hears = (hertz) =>
    expect.poll(async () => (await player.listen()).pitch, { intervals: [30] }).toBeCloseTo(hertz, -0.5);
  const isAsked = (method) => page.waitForFunction((method) => window.asked.includes(method), method);
  await player.open(text(1));
  await isAsked('rehearse');
  expect(await page.evaluate(() => window.player.session.project.files.paths())).toEqual(['main.csd']);

  await page.evaluate(() => {
    window.asked.length = 0;
    window.Cabbage.sendControlData({ channel: 'hz', value: 400 });
  });
  await player.run();
  await hears(400);
  expect(await page.evaluate(() => window.asked.filter((each) => /^(start|run|prep)/.test(each)))).toEqual(['start']);

  await player.stop();
  await isAsked('prepare');
  await player.edit(text(2));
  await player.run();
  await hears(800);

  // This Csound refuses the text, so the Run starts again with a trial. The press that asked for it must not be lost.
  await player.stop();
  await player.edit(csd([BUTTON], OLD_ORCHESTRA));
  await player.widget('go').click();
  await hears(500);
});
