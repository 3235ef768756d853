import { t } from "../../shared/i18n";
import { addAction, addPanel } from "../extend/slots";
import { toast } from "../extend/toasts";
import { reachedEnd } from "../state/navigation";
import { display, toggle } from "../state/preferences";
import { mayCorrect, signInLink, user } from "../state/store";
import { markBlankPatch } from "./blank-patch";
import { cite } from "./cite";
import { DisplayPanel } from "./display-panel";
import { showDownloads } from "./downloads";
import { ICONS } from "../../shared/icon";
import { showKeys } from "./key-list";
import { PagesPanel } from "./pages-panel";

/** The viewer's own buttons and panels, added as an extension would add them. */
export function furnish(): void {
  addAction({
    place: "bar",
    label: t("Column of lines"),
    icon: ICONS.column,
    key: "v",
    pressed: () => display.value.column,
    run: () => toggle(display, "column"),
  });
  addPanel({ id: "display", title: t("Display"), icon: ICONS.display, Body: DisplayPanel });
  addPanel({ id: "pages", title: t("All pages"), key: "g", Body: PagesPanel });
  addAction({ place: "line", label: t("Cite"), icon: ICONS.cite, run: cite });
  addAction({ place: "menu", label: t("Copy a reference"), key: "c", run: cite });
  addAction({
    place: "menu",
    label: t("Mark blank paper"),
    when: () => mayCorrect.value,
    run: markBlankPatch,
  });
  addAction({ place: "menu", label: t("Download this page…"), run: showDownloads });
  addAction({ place: "menu", label: t("Keys"), key: "?", run: showKeys });
  addAction({
    place: "menu",
    label: t("Sign in"),
    when: () => !user.value,
    href: () => signInLink.value,
  });
  reachedEnd.subscribe((end) => {
    if (!end) return;
    const isLast = end.direction > 0;
    toast(
      isLast ? t("This is the end of the document.") : t("This is the beginning of the document."),
    );
  });
}
