import { effect, signal } from "@preact/signals";
import type { Layer } from "../extend/slots";
import { boundsOf, cornersOf } from "../state/geometry";
import { pixelOf, stageSize, through, toScreen } from "./view";

const SPARE_MARGIN = 120;
const SETTLED_MS = 90;

function paint(
  canvas: HTMLCanvasElement,
  view: DOMMatrixReadOnly,
  margin: number,
  layers: readonly Layer[],
): void {
  const pen = canvas.getContext("2d");
  if (!pen) return;
  const [width = 1, height = 1] = stageSize.value.map((side) => side + 2 * margin);
  const density = Math.min(2, devicePixelRatio);
  const [columns, rows] = [Math.round(width * density), Math.round(height * density)];
  if (canvas.width !== columns || canvas.height !== rows) {
    Object.assign(canvas, { width: columns, height: rows });
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  }
  const matrix = new DOMMatrix().scale(density).translate(margin, margin).multiply(view);
  const back = matrix.inverse();
  const box = boundsOf(cornersOf([0, 0, columns, rows]).map((corner) => through(back, corner)));
  pen.resetTransform();
  pen.clearRect(0, 0, columns, rows);
  pen.setTransform(matrix);
  pen.lineJoin = pen.lineCap = "round";
  for (const layer of layers) {
    pen.save();
    pen.beginPath();
    layer(pen, { pixel: pixelOf(view), box });
    pen.restore();
  }
}

/** Paints on every frame of a move: for the few shapes that must keep up with the pointer. */
export function paintAlways(canvas: HTMLCanvasElement, layers: () => readonly Layer[]): void {
  effect(() => {
    const shown = layers();
    // Even an empty canvas costs its clearing and blending on every frame.
    canvas.hidden = !shown.length;
    if (shown.length && toScreen.value) paint(canvas, toScreen.value, 0, shown);
  });
}

/** Carries the last painting along during a move, whose cost is then the same for any number of shapes. */
export function paintAtRest(canvas: HTMLCanvasElement, layers: () => readonly Layer[]): void {
  const rests = signal(0);
  const painted = signal<DOMMatrixReadOnly | null>(null);
  effect(() => {
    void rests.value;
    const [view, shown] = [toScreen.peek(), layers()];
    canvas.hidden = !shown.length;
    if (view && shown.length) paint(canvas, view, SPARE_MARGIN, shown);
    painted.value = view;
  });
  effect(() => {
    const [now, then] = [toScreen.value, painted.value];
    if (!now || !then) return;
    const carried = now.multiply(then.inverse()).translate(-SPARE_MARGIN, -SPARE_MARGIN);
    canvas.style.transform = carried.toString();
  });
  effect(() => {
    void toScreen.value;
    const timer = setTimeout(() => rests.value++, SETTLED_MS);
    return () => clearTimeout(timer);
  });
}
