/** Outlines that a canvas draws as they are, and that an SVG path gets as text. */

export type Path = (pen: Pick<CanvasPath, 'moveTo' | 'lineTo' | 'arc' | 'closePath'>) => void;

export const NO_PATH: Path = () => undefined;

/** The value of an SVG path's `d`. */
export function svgPath(path: Path): string {
  let text = '';
  const add = (command: string, x: number, y: number): void =>
    void (text += `${command}${x.toFixed(2)} ${y.toFixed(2)} `);
  path({
    moveTo: (x, y) => add('M', x, y),
    lineTo: (x, y) => add('L', x, y),
    closePath: () => (text += 'Z'),
    arc(x, y, radius, from, to) {
      const reach = (command: string, angle: number): void =>
        add(command, x + radius * Math.cos(angle), y + radius * Math.sin(angle));
      reach(text === '' ? 'M' : 'L', from);
      // In thirds, so that it may be a whole circle and rounding cannot bend it.
      for (const share of [1 / 3, 2 / 3, 1])
        reach(`A${radius} ${radius} 0 0 ${Number(to > from)} `, from + share * (to - from));
    },
  });
  return text;
}
