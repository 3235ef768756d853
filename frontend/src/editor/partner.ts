/** What a shape is joined with when it is the only one chosen. */
import { distance, sizeOf, type Found, type Line } from "../viewer";
import { directionOf, dot, moved, upFrom } from "./geometry";
import { shapes } from "./state";

/** The line in the same row whose end is nearest to one of this line's ends. */
function otherPiece(piece: Line): Found | undefined {
  const forward = directionOf(piece.baseline);
  const gapTo = ({ baseline }: Line) => {
    const gaps = [
      [piece.baseline.at(-1), baseline[0]],
      [baseline.at(-1), piece.baseline[0]],
    ].map(([end = [0, 0], start = end]) => {
      const [step, height] = [moved(start, end, -1), sizeOf(piece)[1]];
      const isInRow = Math.abs(dot(step, upFrom(forward))) < 0.6 * height;
      return isInRow && dot(step, forward) > -2 * height ? distance(end, start) : Infinity;
    });
    return Math.min(...gaps);
  };
  const others = shapes.value.filter((each) => each.line !== piece && gapTo(each.line) < Infinity);
  return others.sort((a, b) => gapTo(a.line) - gapTo(b.line))[0];
}

/** The next in the same line or word, or the one before for the last. */
function sibling(found: Found): Found | undefined {
  const at = shapes.value.indexOf(found);
  return [shapes.value[at + 1], shapes.value[at - 1]].find(
    (other) => other?.line === found.line && (!found.symbol || other.word === found.word),
  );
}

export function partnerOf(found: Found): Found | undefined {
  return found.word ? sibling(found) : otherPiece(found.line);
}
