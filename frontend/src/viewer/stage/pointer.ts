import { batch, effect, signal } from "@preact/signals";
import type OpenSeadragon from "openseadragon";
import { tool, type Pointer, type Tool } from "../extend/slots";
import { jumps, readLine } from "../state/navigation";
import { overlays } from "../state/preferences";
import { shapesAt, SLACK_ON_SCREEN } from "../state/shapes";
import { layout, line, select } from "../state/store";
import type { Line } from "../state/types";
import type { Camera } from "./camera";
import { pixelOf, through, toScreen } from "./view";

export const hovered = signal<Line | null>(null);

function under({ at, pixel }: Pointer) {
  return layout.value ? shapesAt(layout.value, at, SLACK_ON_SCREEN * pixel) : {};
}

/** The first click picks a line and the next a word of it, unless words are on show. */
function pick(pointer: Pointer, camera: Camera): void {
  const found = under(pointer);
  const movesView = found.line && !tool.value?.steady && camera.wouldFrame(found.line);
  batch(() => {
    if (found.line && found.line !== line.value) jumps.value++;
    if (found.line && movesView) return readLine(found.line);
    const byWord = found.line === line.value || overlays.value.words;
    select(found.line ?? null, byWord ? found.word : null);
  });
}

/** Offers each gesture to the current tool, before OpenSeadragon sees it. */
export function listenToPointer(
  element: HTMLElement,
  viewer: OpenSeadragon.Viewer,
  camera: Camera,
): void {
  let held: { by: Tool; pointerId: number } | null = null;

  function pointerOf(event: MouseEvent): Pointer {
    const matrix = toScreen.peek() ?? new DOMMatrixReadOnly();
    const { left, top } = element.getBoundingClientRect();
    const at = through(matrix.inverse(), [event.clientX - left, event.clientY - top]);
    return { at, pixel: pixelOf(matrix), event };
  }

  function press(event: PointerEvent): void {
    const by = tool.value;
    element.focus({ preventScroll: true });
    if (held) return event.stopPropagation();
    if (event.button !== 0 || !event.isPrimary || !by?.down?.(pointerOf(event))) return;
    event.stopPropagation();
    element.setPointerCapture(event.pointerId);
    held = { by, pointerId: event.pointerId };
  }

  function release(event: PointerEvent): void {
    if (held?.pointerId !== event.pointerId) return;
    const { by } = held;
    held = null;
    if (event.type === "pointerup") by.up?.(pointerOf(event));
    else by.cancel?.();
    // A tool that ends may open a panel under the finger, which the tap must not go on to press.
    if (event.pointerType === "touch" && tool.peek() !== by) {
      element.addEventListener("touchend", (end) => end.preventDefault(), { once: true });
    }
  }

  function move(event: PointerEvent): void {
    const pointer = pointerOf(event);
    if (held?.pointerId === event.pointerId) return held.by.drag?.(pointer);
    if (event.buttons) return;
    tool.value?.hover?.(pointer);
    hovered.value = tool.value ? null : (under(pointer).line ?? null);
  }

  element.addEventListener("pointerdown", press, true);
  element.addEventListener("pointermove", move, true);
  element.addEventListener("pointerup", release);
  element.addEventListener("pointercancel", release);
  element.addEventListener("pointerleave", () => (hovered.value = null));
  element.addEventListener("dblclick", (event) => tool.value?.doubleClick?.(pointerOf(event)));
  viewer.addHandler("canvas-click", ({ quick, originalEvent }) => {
    const pointer = pointerOf(originalEvent as MouseEvent);
    if (quick && !tool.value?.click?.(pointer)) pick(pointer, camera);
  });
  viewer.addHandler("canvas-double-click", ({ originalEvent }) => {
    if (!tool.value) camera.zoomBy(2, pointerOf(originalEvent as MouseEvent).at);
  });
  toScreen.subscribe(() => (hovered.value = null));
  effect(() => {
    element.style.cursor = tool.value?.cursor?.() ?? (hovered.value ? "pointer" : "");
  });
}
