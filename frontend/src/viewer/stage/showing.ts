import { effect } from "@preact/signals";
import OpenSeadragon from "openseadragon";
import { repeat, RETRY_MS } from "../state/repeat";
import { page, pageId } from "../state/store";
import { fetchTile, tileSourceOf } from "./tiles";
import { missingTile, scanShown } from "./view";

/** OpenSeadragon warns of each tile that comes after its page was turned, which is no fault. */
function hushLateTiles(): void {
  const warn = (...said: unknown[]) =>
    String(said[0]).startsWith("Ignoring tile") || console.warn(...said);
  Object.assign(OpenSeadragon, { console: { ...console, warn } });
}

/** Shows the current page's scan, and shows it anew when a tile that failed can be had again. */
export function showScans(viewer: OpenSeadragon.Viewer): void {
  let latest = 0;

  function show(): void {
    const turn = ++latest;
    missingTile.value = "";
    viewer.imageLoader.clear();
    viewer.world.removeAll();
    viewer.addTiledImage({
      tileSource: tileSourceOf(page.peek()),
      width: page.peek().width,
      // The reader may have turned on before this page was ready to be shown.
      success(event) {
        const { item } = event as unknown as { item: OpenSeadragon.TiledImage };
        if (turn !== latest) viewer.world.removeItem(item);
      },
    });
  }

  viewer.addHandler("tile-drawn", () => (scanShown.value = pageId.peek()));
  viewer.addHandler("tile-load-failed", ({ tile, tiledImage }) => {
    if (tiledImage === viewer.world.getItemAt(0)) missingTile.value ||= tile.getUrl();
  });
  hushLateTiles();
  pageId.subscribe(show);
  effect(() => {
    const url = missingTile.value;
    const retry = () => fetchTile(url).then(() => url === missingTile.peek() && show());
    // Not at once: a tile that comes but cannot be drawn would be asked for without end.
    return url ? repeat(retry, RETRY_MS, RETRY_MS) : undefined;
  });
}
