/** One instrument for every host: Csound reads only `hertz` and `gain`, which links make of `macro`. */
export const LINKED_TONE = `<Cabbage>
{
  "widgets": [
    { "type": "form", "size": { "width": 300, "height": 160 } },
    {
      "type": "rotarySlider",
      "channels": [{ "id": "macro", "range": { "defaultValue": 0.5 } }],
      "filmStrip": { "file": "knob.svg", "frames": 3 }
    },
    {
      "type": "numberSlider",
      "bounds": [110, 10, 80, 24],
      "channels": [{ "id": "hertz", "range": { "min": 200, "max": 1000, "defaultValue": 200, "increment": 1 } }]
    },
    { "type": "label", "id": "said", "bounds": [110, 50, 180, 16], "label": "{value} Hz", "parameter": "hertz" },
    { "type": "button", "id": "menu", "bounds": [10, 110, 80, 30], "action": "openMenu" }
  ],
  "links": [
    // The macro's own curve.
    { "from": ["macro"], "to": ["hertz"], "normalized": true, "responseCurve": "square" },
    { "from": ["hertz"], "to": ["gain"], "formula": "x / 2000" }
  ]
}
</Cabbage>
<CsoundSynthesizer>
<CsInstruments>
nchnls = 2
0dbfs = 1
instr 1
  aTone poscil cabbageGetValue:k("gain"), cabbageGetValue:k("hertz")
  out aTone, aTone
endin
</CsInstruments>
<CsScore>
i1 0 z
</CsScore>
</CsoundSynthesizer>
`;

const strip = (colour: string) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="10" height="30"><rect width="10" height="30" fill="${colour}"/></svg>`;

export const LINKED_FILES = { 'knob.svg': strip('teal'), 'knob_focus.svg': strip('gold') };
