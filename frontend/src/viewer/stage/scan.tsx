import { useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../../shared/i18n";
import { addViewControls } from "../commands";
import { layers } from "../extend/slots";
import { page } from "../state/store";
import { fetchScansAhead } from "./ahead";
import { Camera } from "./camera";
import { paintAlways, paintAtRest } from "./canvas";
import { createDeepZoom } from "./deep-zoom";
import { chosenOverlays } from "./overlays";
import { listenToPointer } from "./pointer";
import { showScans } from "./showing";
import { spotlight } from "./spotlight";
import { drawVeil } from "./veil";

function setUp(element: HTMLElement): void {
  const viewer = createDeepZoom(element);
  showScans(viewer);
  const camera = new Camera(viewer);
  const addCanvas = () => {
    const canvas = element.appendChild(document.createElement("canvas"));
    canvas.className = "reader-layer";
    return canvas;
  };
  drawVeil(addCanvas());
  paintAtRest(addCanvas(), chosenOverlays);
  paintAlways(addCanvas(), () => [...spotlight(), ...layers.value]);
  listenToPointer(element, viewer, camera);
  addViewControls(camera);
  fetchScansAhead();
}

/** The scan with all that is drawn on it. It stays for the life of the tab. */
export function Scan() {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void (element.current && setUp(element.current)), []);
  const label = t("Scan of page %(page)s. Up and Down move from line to line.", {
    page: page.value.label,
  });
  return (
    <div class="reader-scan" ref={element} role="application" tabIndex={0} aria-label={label} />
  );
}
