import { expect, test, vi } from "vitest";
import { keepAddress } from "../state/history";
import { stepLine, turnPage } from "../state/navigation";
import { openPages } from "./support";

test("the address waits for a pause, and pages that were leafed past stay out of the history", () => {
  const [entries, location] = [["/pages/1/"], new URL("https://a.example/pages/1/")];
  const show = (link, kept) => {
    entries.splice(entries.length - 1 + kept, 1, link);
    location.href = location.origin + link;
  };
  vi.useFakeTimers();
  vi.stubGlobal("location", location);
  vi.stubGlobal("addEventListener", vi.fn());
  vi.stubGlobal("history", {
    replaceState: (_state, _title, link) => show(link, 0),
    pushState: (_state, _title, link) => show(link, 1),
  });
  openPages(2, 1, 1);
  keepAddress();

  void stepLine(1);
  expect(entries).toEqual(["/pages/1/"]);
  vi.runAllTimers();
  expect(entries).toEqual(["/pages/1/?at=500,150&line=101"]);

  void stepLine(1);
  turnPage(1);
  turnPage(1);
  vi.runAllTimers();
  expect(entries).toEqual(["/pages/1/?at=500,250&line=102", "/pages/3/"]);
});
