import { tool, type Layer } from "../extend/slots";
import { cornersOf } from "../state/geometry";
import { display } from "../state/preferences";
import { highlight, line, word } from "../state/store";
import type { Point } from "../state/types";
import { fillIn, MARKS, pathOf, strokeIn } from "./drawing";
import { hovered } from "./pointer";

function marking(points: Point[], wash: string | null, edge?: string, width = 2): Layer {
  return (pen, { pixel }) => {
    const path = pathOf([points], wash !== null);
    if (wash) fillIn(pen, path, wash);
    if (edge) strokeIn(pen, path, edge, width * pixel);
  };
}

/** What marks the current line and word, the line under the pointer, and a highlighted box. */
export function spotlight(): Layer[] {
  const [current, over, part, box] = [line.value, hovered.value, word.value, highlight.value];
  const isReading = !tool.value?.steady;
  return [
    current && isReading && !display.value.dim && marking(current.baseline, null, MARKS.blue),
    over && over !== current && marking(over.outline, `${MARKS.sky}2e`),
    part && isReading && marking(part.outline, `${MARKS.sky}17`, MARKS.blue, 1.5),
    box && marking(cornersOf(box), `${MARKS.yellow}38`, MARKS.red),
  ].filter((layer) => typeof layer === "function");
}
