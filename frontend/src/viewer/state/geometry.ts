import type { Box, Point } from "./types";

export function boundsOf(points: readonly Point[]): Box {
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    box[0] = Math.min(box[0], x);
    box[1] = Math.min(box[1], y);
    box[2] = Math.max(box[2], x);
    box[3] = Math.max(box[3], y);
  }
  return box;
}

export function cornersOf([left, top, right, bottom]: Box): Point[] {
  return [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ];
}

export function centreOf([left, top, right, bottom]: Box): Point {
  return [(left + right) / 2, (top + bottom) / 2];
}

export function around([x, y]: Point, reach: number): Box {
  return [x - reach, y - reach, x + reach, y + reach];
}

export function overlap(a: Box, b: Box): boolean {
  return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}

/** Clockwise on the screen, about the origin. */
export function turned([x, y]: Point, degrees: number): Point {
  const angle = (degrees * Math.PI) / 180;
  return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

function segmentsOf(polyline: readonly Point[]): [Point, Point][] {
  return polyline.map((start, index) => [start, polyline[index + 1] ?? start]);
}

function between(a: Point, b: Point, share: number): Point {
  return [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];
}

function lengthOf(polyline: readonly Point[]): number {
  return segmentsOf(polyline).reduce((sum, [a, b]) => sum + distance(a, b), 0);
}

/** The point halfway along. */
export function middleOf(polyline: readonly Point[]): Point {
  let left = lengthOf(polyline) / 2;
  for (const [a, b] of segmentsOf(polyline)) {
    const length = distance(a, b);
    if (left < length) return between(a, b, left / length);
    left -= length;
  }
  return polyline[0] ?? [0, 0];
}

export function nearestOn(polyline: readonly Point[], point: Point) {
  let best = { at: point, distance: Infinity, segment: 0 };
  segmentsOf(polyline).forEach(([a, b], segment) => {
    const along = (point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1]);
    const at = between(a, b, Math.max(0, Math.min(1, along / distance(a, b) ** 2 || 0)));
    if (distance(at, point) < best.distance - 1e-9) {
      best = { at, distance: distance(at, point), segment };
    }
  });
  return best;
}

export function contains(polygon: readonly Point[], [x, y]: Point): boolean {
  let inside = false;
  polygon.forEach((a, index) => {
    const b = polygon.at(index - 1) ?? a;
    const crosses = a[1] > y !== b[1] > y;
    if (crosses && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) inside = !inside;
  });
  return inside;
}

/** How long and how tall an outline is once its baseline is made straight. */
export function straightSize(baseline: readonly Point[], outline: readonly Point[]): Point {
  const [start = [0, 0], end = start] = [baseline[0], baseline.at(-1)];
  const slope = (Math.atan2(end[1] - start[1], end[0] - start[0]) * 180) / Math.PI;
  const level = baseline.map((point) => turned(point, -slope));
  const [left, top, right, bottom] = boundsOf(
    outline.map((point) => {
      const [x, y] = turned(point, -slope);
      return [x, y - nearestOn(level, [x, y]).at[1]];
    }),
  );
  return [Math.max(1, right - left), Math.max(1, bottom - top)];
}
