import { effect } from "@preact/signals";
import { currentLink, linkTo, placeIn } from "./address";
import { arriveAt, jumps } from "./navigation";
import { place } from "./store";
import type { Place } from "./types";

// A new address costs the browser more than the step itself does, so it waits for a pause.
const PAUSE_MS = 150;

/** The address names the current line. Back undoes a jump or a turn of the page, not a step. */
export function keepAddress(): void {
  let [shown, seenJumps] = [place.peek(), jumps.peek()];
  let jumpedFrom: Place | null = null;
  const linkFor = (where: Place) => linkTo(where, new URLSearchParams(location.search));

  function write(): void {
    const [left, reached] = [linkFor(jumpedFrom ?? shown), linkFor(shown)];
    if (left !== currentLink()) history.replaceState(null, "", left);
    if (reached !== left) history.pushState(null, "", reached);
    jumpedFrom = null;
  }

  effect(() => {
    const next = place.value;
    if (jumps.value !== seenJumps || next.page !== shown.page) jumpedFrom ??= shown;
    [shown, seenJumps] = [next, jumps.value];
    const timer = setTimeout(write, PAUSE_MS);
    return () => clearTimeout(timer);
  });

  addEventListener("popstate", () => {
    [shown, jumpedFrom] = [placeIn(currentLink()), null];
    arriveAt(shown);
  });
}
