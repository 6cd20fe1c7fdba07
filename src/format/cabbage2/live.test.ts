import fc from 'fast-check';
import { expect, test } from 'vitest';
import { WidgetSet } from '../../state/widget-set.ts';
import { bareChange, bareValue, createdWidget, identifierChange, matchesIdentifiers } from './live.ts';
import { EVERYTHING, legacyProject, readLines } from './testing/lines.ts';

function live() {
  const widgets = new WidgetSet(readLines(EVERYTHING).widgets, legacyProject(EVERYTHING));
  const get = (name: string) => widgets.find(name)!;
  const set = (name: string, text: string) => {
    const { patch, values } = identifierChange(widgets, get(name), text);
    widgets.patch(get(name), patch);
    return values;
  };
  return { widgets, get, set };
}

test('an identifier string changes only what it names', () => {
  const { widgets, get, set } = live();
  expect(identifierChange(widgets, get('on'), 'visible(0), pos(4,30) colour:1(0,200,0)').patch).toEqual({
    visible: false,
    bounds: { left: 4, top: 30 },
    style: { on: { backgroundColor: '#00c800' } },
  });
  set('wave', 'items("a","b")');
  expect(get('wave').channels[0]?.range).toMatchObject({ min: 1, max: 2 });
  set('tilt', 'max(12) toFront()');
  expect(get('tilt')).toMatchObject({ zIndex: 2, channels: [{ id: 'tilt', range: { min: -6, max: 12 } }] });
  expect(set('x', 'valueY(0.5) value(7)').join()).toBe('y,0.5,x,7');
});

test('naming one of several tables redraws them all; naming another replaces them', () => {
  const { widgets, set } = live();
  const table = widgets.nodes.find(({ props }) => props.editable)!.props;
  set(table.id, 'tableNumber(2)');
  expect(table).toMatchObject({ tableNumbers: ['1', '2'], layout: 'stacked', style: { tableColors: ['', 'red'] } });
  set(table.id, 'tableNumber(9)');
  expect(table).toMatchObject({ tableNumber: 9, tableNumbers: [] });
});

test('bare names are set and read as Cabbage 2 has them', () => {
  const { widgets, get } = live();
  expect(bareChange(widgets, get('dot1'), 'colour', [1, 2, 3, 4])?.patch).toEqual({
    style: { backgroundColor: '#01020304' },
  });
  expect(bareChange(widgets, get('dot1'), 'style.opacity', [1])).toBeUndefined();
  expect(bareValue(get('tilt'), 'bounds')).toEqual([12, 28, 70, 80]);
  expect(bareValue(get('tilt'), 'textColour')).toEqual([255, 255, 240, 255]);
  expect(bareValue(get('wave'), 'text')).toEqual(['Sine', 'Saw, bright', 'Square']);
  expect(bareValue(get('dot2'), '_group')).toBe('dots');
});

test('widgets are filtered and created by identifiers', () => {
  const { widgets } = live();
  const ids = (filter: string) => widgets.nodes.filter(({ props }) => matchesIdentifiers(props, filter)).length;
  expect([ids('_group("dots")'), ids('_group("dots") automatable(1)'), ids('type("hslider")')]).toEqual([3, 0, 1]);
  expect(createdWidget('checkbox', 'channel("c") parent("tone")')).toMatchObject({
    parent: 'tone',
    json: { type: 'checkBox', channels: [{ id: 'c' }] },
  });
  expect(createdWidget('nothing', '')).toBeUndefined();
});

test('any identifier string leaves every widget whole', () => {
  const names = 'bounds range colour:70 tableColour:99999999 text items ampRange value populate __proto__ a_b channel';
  const piece = fc.oneof(
    fc.constantFrom(...names.split(' ').map((name) => `${name}(`), ...'(),":;\\ ', '-1', '1e999', '2:3', 'x'),
    fc.string({ maxLength: 3 }),
  );
  const { widgets, set } = live();
  const all = widgets.nodes.map(({ props }) => props);
  const property = fc.property(fc.constantFrom(...all.keys()), fc.array(piece, { maxLength: 30 }), (at, pieces) => {
    const widget = all[at]!;
    const channels = widget.channels.map(({ id }) => id);
    set(widget.id, pieces.join(''));
    expect(widget.channels.map(({ id }) => id)).toEqual(channels);
    expect(Object.values(widget.bounds).every(Number.isFinite)).toBe(true);
    expect(Object.getPrototypeOf(widget)).toBe(Object.prototype);
  });
  fc.assert(property, { numRuns: 1000 });
});
