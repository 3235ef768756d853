import "./pages.css";
import "./plots.css";
import "./overlay.css";

const scan = document.querySelector(".overlay .scan");

/** A browser may restore the ticks after a reload, so the scan follows them from the start. */
function follow(box: HTMLInputElement): void {
  const { shows } = box.dataset;
  if (shows) scan?.querySelector(`.${shows}`)?.toggleAttribute("hidden", !box.checked);
  else scan?.classList.toggle("enlarged", box.checked);
}

for (const box of document.querySelectorAll<HTMLInputElement>(".overlay .legend input")) {
  box.addEventListener("change", () => follow(box));
  follow(box);
}
