/** What can be done with the chosen shapes. The toolbar and the keys both follow from this table. */
import { t } from "../shared/i18n";
import { ICONS } from "./icons";
import { partnerOf } from "./partner";
import type { ShapeLevel } from "./saving/types";
import { perform } from "./saving/undoing";
import { choose, chooseIds, chosen, isTyping, level, mode, naming, onOutline } from "./state";
import { deletedAt, only, shapeOf, shapes, type Level, type Mode } from "./state";
import { boundsOf, layout, line, readLine, reveal, toast } from "../viewer";
import type { Found, Line, Position } from "../viewer";

export interface Command {
  label: string;
  /** Says more than the label, in the list of keys and on hovering. */
  help: string;
  keys: string[];
  levels: Level[];
  run: () => void;
  isPossible?: () => boolean;
  isOn?: () => boolean;
  /** One that has none is kept in the toolbar's menu. */
  icon?: string;
  count?: () => number;
}

const SHAPES: Level[] = ["lines", "words", "symbols"];
const hasChoice = () => chosen.value.length > 0;

function arm(next: Mode) {
  return {
    isOn: () => mode.value === next,
    run() {
      isTyping.value = false;
      mode.value = mode.value === next ? "choose" : next;
    },
  };
}

function join(): void {
  const single = only.value;
  const partner = single && partnerOf(single);
  const parts = partner ? [...chosen.value, partner] : chosen.value;
  if (!parts[0] || parts.length < 2) return toast(t("Shift+click what it is to be joined with."));
  const first = shapeOf(parts[0]).id;
  perform({ action: `join_${level.value as ShapeLevel}`, ...naming(parts) });
  chooseIds([first]);
}

function remove(): void {
  const names = naming(chosen.value);
  const place = shapes.value.findIndex((found) => chosen.value.includes(found));
  choose([]);
  deletedAt.value = place;
  perform({ action: `delete_${level.value as ShapeLevel}`, ...names });
}

function shift(steps: 1 | -1): void {
  const [all, moving] = [shapes.value, chosen.value];
  const others = all.filter((found) => !moving.includes(found));
  const place = all.findIndex((found) => moving.includes(found)) + steps;
  if (place < 0 || place > others.length) return;
  perform({ action: "move_lines", ...naming(moving), after: others[place - 1]?.line.id ?? null });
}

function reverse(): void {
  const baseline = only.value?.line.baseline.toReversed();
  perform({ action: "reshape_line", ...naming(chosen.value), baseline });
}

export function goToShape(found: Found | undefined): void {
  if (!found) return;
  choose([found]);
  reveal(boundsOf((found.word ?? found.line).outline));
}

function doubtfulLines(): Line[] {
  return layout.value?.lines.filter((each) => each.doubtful) ?? [];
}

function nextDoubtful(): void {
  const from = shapes.value.findIndex((found) => found.line === line.value) + 1;
  const inTurn = [...shapes.value.slice(from), ...shapes.value.slice(0, from)];
  goToShape(inTurn.find((found) => found.line.doubtful));
}

function type(): void {
  const first = chosen.value[0] ?? shapes.value[0];
  mode.value = "choose";
  isTyping.value = !isTyping.value;
  if (!first || !isTyping.value) return;
  choose([first]);
  readLine(first.line, undefined, first.word);
}

function placing(position: Position, label: string, key: string): Command {
  return {
    ...command(label, label, [key], ["symbols"]),
    icon: ICONS[position],
    isPossible: hasChoice,
    isOn: () => hasChoice() && chosen.value.every(({ symbol }) => symbol?.position === position),
    run: () => perform({ action: "place_symbols", ...naming(chosen.value), position }),
  };
}

function command(label: string, help: string, keys: string[], levels: Level[]) {
  return { label, help, keys, levels };
}

function onLines(label: string, help: string, key: string, run: () => void): Command {
  return { ...command(label, help, [key], ["lines"]), isPossible: hasChoice, run };
}

export function commands(): Command[] {
  const written: Level[] = ["lines", "words"];
  return [
    {
      ...command(t("Draw"), t("Draw a line or a word"), ["d"], written),
      ...arm("draw"),
      icon: ICONS.draw,
    },
    {
      ...command(t("Cut"), t("Cut where you click or drag"), ["c"], SHAPES),
      ...arm("cut"),
      icon: ICONS.cut,
    },
    {
      ...command(t("Join"), t("Join the chosen, or one with its neighbour"), ["j"], SHAPES),
      isPossible: hasChoice,
      icon: ICONS.join,
      run: join,
    },
    {
      ...command(t("Delete"), t("Delete the chosen"), ["Delete", "Backspace"], SHAPES),
      isPossible: hasChoice,
      icon: ICONS.remove,
      run: remove,
    },
    {
      ...command(t("Text"), t("Type the text"), ["t", "Enter"], written),
      isPossible: () => shapes.value.length > 0,
      isOn: () => isTyping.value,
      icon: ICONS.text,
      run: type,
    },
    placing("superscript", t("Superscript"), "q"),
    placing("main", t("Main"), "a"),
    placing("subscript", t("Subscript"), "z"),
    {
      ...command(t("Doubtful"), t("Go to the next doubtful line"), ["u"], ["lines"]),
      isPossible: () => doubtfulLines().length > 0,
      icon: ICONS.doubtful,
      count: () => doubtfulLines().length,
      run: nextDoubtful,
    },
    onLines(t("Mark as right"), t("Mark the chosen lines as right"), "y", () =>
      perform({ action: "confirm_lines", ...naming(chosen.value) }),
    ),
    onLines(t("Read earlier"), t("Move earlier in the order"), "Alt+ArrowUp", () => shift(-1)),
    onLines(t("Read later"), t("Move later in the order"), "Alt+ArrowDown", () => shift(1)),
    onLines(t("Read after…"), t("Put after the line that you click"), "p", arm("follow").run),
    {
      ...onLines(t("Reverse"), t("Reverse the direction of writing"), "Shift+d", reverse),
      isPossible: () => only.value !== undefined,
    },
    {
      ...command(t("Outline points"), t("Edit the outline or the baseline"), ["o"], ["lines"]),
      isOn: () => onOutline.value,
      run: () => (onOutline.value = !onOutline.value),
    },
  ];
}
