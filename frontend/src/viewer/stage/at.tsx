import type { ComponentChildren } from "preact";
import type { Point } from "../state/types";
import { through, toScreen } from "./view";

/** Keeps its children's top left corner on a point of the image; `--x` tells them where that is. */
export function At({ point, children }: { point: Point; children: ComponentChildren }) {
  if (!toScreen.value) return null;
  const [x, y] = through(toScreen.value, point);
  return (
    <div class="reader-at" style={{ transform: `translate(${x}px, ${y}px)`, "--x": `${x}px` }}>
      {children}
    </div>
  );
}
