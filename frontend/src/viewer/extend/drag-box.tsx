import { signal } from "@preact/signals";
import { t } from "../../shared/i18n";
import { fillIn, MARKS, pathOf, strokeIn } from "../stage/drawing";
import { focusStage, stageSize, through, toScreen } from "../stage/view";
import { boundsOf, cornersOf } from "../state/geometry";
import { boxOf, shapesAt, SLACK_ON_SCREEN } from "../state/shapes";
import { layout, page, pageId, word } from "../state/store";
import type { Box, Point, Word } from "../state/types";
import { addKeys } from "./keys";
import { addLayer, addWidget, startTool, type Pointer } from "./slots";

const SMALLEST_ON_SCREEN = 5;
let giveUp: (() => void) | undefined;

function onPage([x, y]: Point): Point {
  const { width, height } = page.peek();
  return [Math.max(0, Math.min(width, x)), Math.max(0, Math.min(height, y))];
}

function inSight(): Box {
  const toImage = (toScreen.peek() ?? new DOMMatrixReadOnly()).inverse();
  return boundsOf(cornersOf([0, 0, ...stageSize.peek()]).map((at) => onPage(through(toImage, at))));
}

function wordUnder({ at, pixel }: Pointer): Word | undefined {
  return layout.value ? shapesAt(layout.value, at, SLACK_ON_SCREEN * pixel).word : undefined;
}

/**
 * Ask for a box on the current page. Null if the reader thinks better of it or turns the page.
 * Enter takes all that is in sight; with `orWord` it takes the current word, and a click any word.
 */
export function dragBox(prompt: string, { orWord = false } = {}): Promise<Box | null> {
  giveUp?.();
  return new Promise((resolve) => {
    const [drawn, hovered] = [signal<Box | null>(null), signal<Word | undefined>(undefined)];
    const startedOn = pageId.peek();
    let start: Point = [0, 0];
    const cancel = () => finish(null);
    const takeWord = (chosen?: Word | null) => orWord && chosen && finish(boxOf(chosen));
    const Prompt = () => (
      <div class="reader-prompt">
        <div class="reader-row" role="status">
          <span>{prompt}</span>
          <button class="small" onClick={cancel}>
            {t("Cancel")}
          </button>
        </div>
      </div>
    );
    const removers = [
      pageId.subscribe((id) => id !== startedOn && cancel()),
      addWidget({ place: "stage", Body: Prompt }),
      addKeys("", [
        { keys: ["Escape"], label: "", run: cancel },
        {
          keys: ["Enter"],
          label: "",
          run: () => (orWord ? takeWord(word.value) : finish(inSight())),
        },
      ]),
      addLayer((pen, { pixel }) => {
        const words = orWord ? [hovered.value, word.value].flatMap((each) => each ?? []) : [];
        const path = pathOf((drawn.value ? [drawn.value] : words.map(boxOf)).map(cornersOf), true);
        fillIn(pen, path, `${MARKS.sky}33`);
        strokeIn(pen, path, MARKS.blue, 2 * pixel);
      }),
      startTool({
        steady: true,
        cursor: () => "crosshair",
        hover: (pointer) => (hovered.value = wordUnder(pointer)),
        down: ({ at }) => Boolean((start = onPage(at))),
        drag: ({ at }) => (drawn.value = boundsOf([start, onPage(at)])),
        cancel: () => (drawn.value = null),
        up(pointer) {
          const box = boundsOf([start, onPage(pointer.at)]);
          const shorterSide = Math.min(box[2] - box[0], box[3] - box[1]);
          drawn.value = null;
          if (shorterSide >= SMALLEST_ON_SCREEN * pointer.pixel) finish(box);
          else takeWord(wordUnder(pointer));
        },
      }),
    ];
    function finish(result: Box | null): void {
      for (const remove of removers) remove();
      giveUp = undefined;
      resolve(result);
    }
    giveUp = cancel;
    focusStage();
  });
}
