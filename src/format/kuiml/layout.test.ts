import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openSkin } from './testing/skins.ts';

const block = (id, width, height, more = '') => `<WIDGET id="${id}" width="${width}" height="${height}" ${more}/>`;
const corners = (xml, ...ids) => {
  const { box, notes } = openSkin(xml);
  expect(notes).toEqual([]);
  return ids.map((id) => box(id).slice(0, 2).join());
};

test('rows, columns and stacks take the size of their children, spacing and margins', () => {
  const { box } = openSkin(`<SKIN margin="4" v_margin="10" spacing="3">
    <ROW spacing="5">${block('a', 20, 10)}${block('b', 30, 40)}${block('c', 10, 10, 'v_align="bottom"')}</ROW>
    <LAYER_STACK h_align="right">${block('d', 40, 8)}${block('e', 10, 20, 'h_align="left"')}</LAYER_STACK>
    ${block('gone', 500, 500, 'display="false"')}
  </SKIN>`);
  expect([undefined, ...'abcde'].map((id) => box(id).join())).toEqual([
    '78,83',
    '4,25,20,10',
    '29,10,30,40',
    '64,40,10,10',
    '34,59,40,8',
    '34,53,10,20',
  ]);
});

test('spare room goes to flex, up to a limit, or else places the group', () => {
  const row = (attributes, a = '', b = '') =>
    `<SKIN><ROW width="200" ${attributes}>${block('a', 20, 10, a)}${block('b', 20, 10, b)}</ROW></SKIN>`;
  expect(corners(row(''), 'a', 'b')).toEqual(['80,0', '100,0']);
  expect(corners(row('internal_h_align="right" flip="true"'), 'a', 'b')).toEqual(['180,0', '160,0']);
  expect(corners(row('spacing_flex="1"'), 'a', 'b')).toEqual(['0,0', '180,0']);
  expect(corners(row('', 'flex="1"', 'flex="3"'), 'a', 'b')).toEqual(['0,0', '60,0']);
  expect(openSkin(row('', 'flex="1" max_width="30"', 'flex="1"')).box('b')).toEqual([30, 0, 170, 10]);
});

test('percentages, positions, offsets and reflow', () => {
  const { box } = openSkin(`<SKIN width="220" height="120" margin="10" layout_type="layer_stack">
    ${block('half', '50%', '25%', 'min_height="30"')}${block('put', 5, 5, 'h_position="7" v_position="-2" h_offset="3"')}
  </SKIN>`);
  expect([box('half'), box('put')]).toEqual([
    [60, 45, 100, 30],
    [20, 8, 5, 5],
  ]);
  const wrapped = `<SKIN><ROW width="50" spacing="10" reflow="true" internal_h_align="left">
    <REPEAT count="3">${block('w$index$', 20, 10)}</REPEAT></ROW></SKIN>`;
  expect(corners(wrapped, 'w0', 'w1', 'w2')).toEqual(['0,0', '30,0', '0,20']);
});

test('with no fixed sizes, no two widgets overlap and all lie on the form', () => {
  const { cell } = fc.letrec((tie) => ({
    cell: fc.oneof(
      { maxDepth: 3 },
      fc
        .tuple(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 40 }))
        .map(([w, h]) => `<WIDGET background_color="#123456" width="${w}" height="${h}"/>`),
      fc
        .tuple(
          fc.constantFrom('ROW', 'COLUMN'),
          fc.nat(9),
          fc.nat(9),
          fc.boolean(),
          fc.array(tie('cell'), { maxLength: 4 }),
        )
        .map(
          ([tag, margin, spacing, flip, inner]) =>
            `<${tag} margin="${margin}" spacing="${spacing}" flip="${flip}">${inner.join('')}</${tag}>`,
        ),
    ),
  }));
  fc.assert(
    fc.property(cell, (xml) => {
      const { store, box } = openSkin(`<SKIN>${xml}</SKIN>`);
      const [width, height] = box();
      const boxes = store.widgets.nodes.slice(1).map(({ props }) => box(props.id));
      boxes.forEach(([x, y, w, h], index) => {
        expect(x >= 0 && y >= 0 && x + w <= width && y + h <= height).toBe(true);
        expect(boxes.slice(index + 1).some(([X, Y, W, H]) => x < X + W && X < x + w && y < Y + H && Y < y + h)).toBe(
          false,
        );
      });
    }),
    { numRuns: 40 },
  );
});
