import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encloses, overlaps, union } from '../../format/bounds.ts';
import { projectOf, nodesOf, withInterface } from '../../format/testing/projects.ts';
import { readInstrument } from '../../format/instrument.ts';
import { arranged, arrangementOf, shaped } from './arrangement.ts';
import { moved } from './geometry.ts';
import { findRoom, groupFrame, justified, parentAfterDrag } from './placement.ts';
import { isPageItem, Scene } from './scene.ts';

const box = (left, top, width, height) => ({ left, top, width, height });
const widget = (type, id, bounds, children?) => ({ type, id, bounds, children });
const side = fc.integer({ min: 10, max: 260 });
const tabsOf = (...pages) =>
  widget(
    'tabs',
    'tabs',
    box(10, 10, 400, 200),
    pages.map((children, index) => ({ type: 'tabPage', id: `p${index}`, children })),
  );

function reflowed(nodes, reflow) {
  for (const [item, bounds] of reflow) {
    const { props } = nodes.find((node) => node === item?.node) ?? nodes[0];
    Object.assign(item ? props.bounds : props.size, item ? bounds : { width: bounds.width, height: bounds.height });
    for (const page of item?.children.filter(isPageItem) ?? [])
      Object.assign(page.node.props.bounds, { width: bounds.width, height: bounds.height - 32 });
  }
}

/** The widgets that leave their parents or cover a neighbour. */
function untidy({ items, roots, formBox }: Scene) {
  const covers = (item) =>
    (item.parent?.children ?? roots).some((other) => other !== item && overlaps(other.box, item.box));
  return items
    .filter((item) => !encloses(item.parent?.box ?? formBox, item.box) || (!isPageItem(item) && covers(item)))
    .map(({ id }) => id);
}

test('however widgets are clicked in, and then tidied, none covers another or leaves its parent', () => {
  const clicks = fc.array(fc.tuple(side, side, fc.constantFrom('control', 'control', 'section', 'frame'), fc.nat()), {
    maxLength: 25,
    size: 'max',
  });
  fc.assert(
    fc.property(clicks, (all) => {
      const nodes = nodesOf([tabsOf([], [])]);
      const [blank] = nodesOf([{ type: 'label' }]).slice(1);
      for (const [index, [width, height, rank, pick]] of all.entries()) {
        const scene = new Scene(nodes, undefined, () => pick % 2);
        const selected = scene.items.filter(({ shown }) => shown)[pick % (scene.items.length + 1)];
        const { parent, bounds, reflow } = findRoom(scene, selected, { width, height }, rank);
        expect(parent?.shown ?? true).toBe(true);
        reflowed(nodes, reflow);
        nodes.push({
          parent: parent?.id,
          props: { ...blank.props, id: `w${index}`, bounds, type: rank === 'section' ? 'groupBox' : 'label' },
        });
      }
      expect(untidy(new Scene(nodes))).toEqual([]);
      const scene = new Scene(nodes);
      reflowed(nodes, justified(scene, scene.item('p0')));
      expect(untidy(new Scene(nodes))).toEqual([]);
    }),
    { numRuns: 60 },
  );
});

test('an instance that grows makes way for the others too', () => {
  const components = { C: widget('groupBox', 'c', box(0, 0, 90, 130), [widget('label', 'k', box(10, 30, 70, 90))]) };
  const instances = [10, 110].map((left) => ({
    type: 'component',
    component: 'C',
    prefix: `i${left}`,
    bounds: { left, top: 10 },
  }));
  const scene = new Scene(
    readInstrument(projectOf(withInterface({ components, widgets: [{ type: 'form' }, ...instances] }))).widgets,
  );
  const { parent, reflow } = findRoom(scene, scene.item('i110k'), { width: 70, height: 90 }, 'control');
  expect([parent.id, ...reflow.values()]).toEqual(['i110', box(10, 10, 170, 130), box(190, 10, 170, 130)]);
});

test('a group at the top edge stays on the form, and moves its members only where that covers nothing', () => {
  const framed = (...others) => {
    const scene = new Scene(nodesOf([widget('label', 'a', box(0, 10, 50, 50)), ...others]));
    return groupFrame(scene, [scene.item('a')], scene.item('a').box);
  };
  expect(framed()).toEqual({ frame: box(0, 0, 70, 90), by: { x: 10, y: 20 } });
  expect(framed(widget('label', 'b', box(0, 80, 50, 50)))).toEqual({ frame: box(0, 0, 60, 70), by: { x: 0, y: 0 } });
});

test('a drag nests only what lies wholly in a container, and never one plant in another', () => {
  const plant = (id, bounds) => widget('image', id, bounds, [widget('label', `${id}Knob`, box(10, 10, 40, 40))]);
  const scene = new Scene(
    nodesOf([plant('small', box(420, 0, 80, 80)), plant('large', box(500, 0, 200, 200)), tabsOf([], [])]),
  );
  const after = (id, x, y = 0) =>
    parentAfterDrag(scene, [scene.item(id)], scene.item(id).box, moved(scene.item(id).box, { x, y }))?.id;
  expect([after('smallKnob', 45), after('smallKnob', 60), after('smallKnob', 80)]).toEqual([
    'small',
    undefined,
    'large',
  ]);
  expect([after('small', 60), after('small', 120, 50), after('small', -300, 60)]).toEqual([undefined, undefined, 'p0']);
});

test('a row, a column and a grid have the gaps that were asked for, and are recognised again', () => {
  const boxes = fc.array(fc.tuple(fc.nat(500), fc.nat(300), side, side), { minLength: 2, maxLength: 12 });
  fc.assert(
    fc.property(boxes, fc.constantFrom('row', 'column', 'grid'), fc.nat(30), (fours, shape, size) => {
      const before = fours.map((four) => box(...four));
      const wanted = { ...shaped(before, shape), gap: { x: size, y: size } };
      const after = arranged(before, wanted);
      expect(after.filter((one) => after.some((other) => other !== one && overlaps(one, other)))).toEqual([]);
      expect(union(after)).toMatchObject({ left: union(before).left, top: union(before).top });
      expect(arrangementOf(after, 99)).toEqual({ ...wanted, exact: true });
    }),
  );
});
