import { computed } from "@preact/signals";
import { layouts, pageIndex, pages } from "../state/store";
import type { Layout, Page } from "../state/types";

const ROWS_EACH_WAY = 40;
const ROWS_FOR_A_HEADING = 3;

/** The unbroken run of loaded pages around the current one, and those to load to lengthen it. */
export const columnPages = computed(() => {
  const sheets = new Map<number, { page: Page; layout: Layout }>();
  const wanted = new Set<number>();
  for (const direction of [-1, 1]) {
    for (let index = pageIndex.value, rows = 0; rows < ROWS_EACH_WAY; index += direction) {
      const page = pages.value[index];
      const layout = page && layouts.value.get(page.id);
      if (page && !layout) wanted.add(page.id);
      if (!page || !layout) break;
      sheets.set(index, { page, layout });
      if (index !== pageIndex.value) rows += layout.lines.length + ROWS_FOR_A_HEADING;
    }
  }
  const inOrder = [...sheets].sort(([a], [b]) => a - b).map(([, sheet]) => sheet);
  return { sheets: inOrder, wanted: [...wanted] };
});
