import type { Point } from "../state/types";

type Polyline = readonly (readonly [...Point, ...number[]])[];
type Colour = "blue" | "orange" | "green" | "red" | "sky" | "pink" | "yellow";

/** The site's overlay colours as `#rrggbb`, each read from its style sheet when first used. */
export const MARKS = new Proxy({} as Record<Colour, string>, {
  get: (known, name: Colour) =>
    (known[name] ??= getComputedStyle(document.documentElement).getPropertyValue(`--mark-${name}`)),
});

/** Add a polyline or a polygon to the path. */
function trace(path: CanvasPath, points: Polyline, closed = false): void {
  points.forEach(([x, y], index) => (index ? path.lineTo(x, y) : path.moveTo(x, y)));
  if (closed) path.closePath();
}

export function strokeIn(
  pen: CanvasRenderingContext2D,
  path: Path2D,
  colour: string,
  width: number,
): void {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke(path);
}

export function fillIn(pen: CanvasRenderingContext2D, path: Path2D, colour: string): void {
  pen.fillStyle = colour;
  pen.fill(path);
}

export function pathOf(shapes: readonly Polyline[], closed: boolean): Path2D {
  const path = new Path2D();
  for (const points of shapes) trace(path, points, closed);
  return path;
}
