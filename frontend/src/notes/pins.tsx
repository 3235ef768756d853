import { At, goTo, Icon, openPanel, type Point } from "../viewer";
import { ICONS, kindName } from "./kinds";
import { notes, type PlacedNote } from "./store";
import type { Kind } from "./types";

function open(note: PlacedNote): Promise<void> {
  openPanel.value = "notes";
  return goTo({ page: note.page, at: [note.x, note.y] });
}

/** Marks in the margin before each line: one of each kind, however many notes there are. */
export function Pins() {
  const places = new Map<string, { at: Point; kinds: Map<Kind, PlacedNote> }>();
  for (const note of notes.value.filter((each) => !each.resolved)) {
    const at = note.line?.baseline[0] ?? [note.x, note.y];
    const place = places.get(at.join()) ?? { at, kinds: new Map<Kind, PlacedNote>() };
    places.set(at.join(), place);
    place.kinds.set(note.kind, note);
  }
  return [...places].map(([key, { at, kinds }]) => (
    <At key={key} point={at}>
      <div class="notes-pins">
        {[...kinds.values()].map((note) => (
          <button
            class={note.kind}
            aria-label={kindName(note)}
            title={note.text || kindName(note)}
            onClick={() => void open(note)}
          >
            <Icon path={ICONS[note.kind]} />
          </button>
        ))}
      </div>
    </At>
  ));
}
