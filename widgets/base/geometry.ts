import { toNumber } from '../../src/format/interface/fields.ts';
import { isObject } from '../../src/format/json/json.ts';
import type { Bounds, CommonProps } from '../../src/format/model.ts';

export interface Point {
  x: number;
  y: number;
}

/** A widget's element, as far as measuring it goes. */
export type Placed = HTMLElement & { props: CommonProps };

/** The angle and pivot in `rotate`, which any widget may have. */
export function rotationOf(props: object): Point & { radians: number } {
  const { radians, x, y } = 'rotate' in props && isObject(props.rotate) ? props.rotate : {};
  return { radians: toNumber(radians) ?? 0, x: toNumber(x) ?? 0, y: toNumber(y) ?? 0 };
}

/** A form has a `size` in place of bounds. */
export function sizeOf({ props }: Placed): Pick<Bounds, 'width' | 'height'> {
  return props.type === 'form' && 'size' in props ? (props.size as Bounds) : props.bounds;
}

/** Where a pointer is, in form pixels from the widget's top-left corner, however the widget is scaled or turned. */
export function localPoint(widget: Placed, { clientX, clientY }: MouseEvent): Point {
  const { width, height } = sizeOf(widget);
  const { radians } = rotationOf(widget.props);
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
  const box = widget.getBoundingClientRect();
  const scale = box.width / (Math.abs(width * cos) + Math.abs(height * sin)) || 1;
  const x = (clientX - box.left - box.width / 2) / scale;
  const y = (clientY - box.top - box.height / 2) / scale;
  return { x: width / 2 + x * cos + y * sin, y: height / 2 - x * sin + y * cos };
}
