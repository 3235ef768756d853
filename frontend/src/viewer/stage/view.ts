import { signal } from "@preact/signals";
import type { Point } from "../state/types";

/** From image pixels to the stage's CSS pixels, as drawn just now. Null before the first frame. */
export const toScreen = signal<DOMMatrixReadOnly | null>(null);
export const stageSize = signal<Point>([1, 1]);
/** The last page whose scan has been drawn. */
export const scanShown = signal(0);
/** The address of a tile of the current page that could not be fetched, if there is one. */
export const missingTile = signal("");

export const isTouchScreen = () => matchMedia("(pointer: coarse)").matches;

export function through(matrix: DOMMatrixReadOnly, [x, y]: Point): Point {
  return [matrix.a * x + matrix.c * y + matrix.e, matrix.b * x + matrix.d * y + matrix.f];
}

export function pixelOf(matrix: DOMMatrixReadOnly): number {
  return 1 / Math.hypot(matrix.a, matrix.b);
}

export function focusStage(): void {
  document.querySelector<HTMLElement>(".reader-scan")?.focus({ preventScroll: true });
}
