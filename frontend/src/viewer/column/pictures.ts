/**
 * The column's pictures are fetched from the middle of the screen outwards, a few at a time.
 * A browser's own lazy loading asks for several screens of them at once, top first.
 */
import { RETRY_MS } from "../state/repeat";
import type { Line } from "../state/types";

const AT_ONCE = 3;
const SCREENS_EACH_WAY = 1.5;
const HEIGHT_STEP = 16;
const TALLEST = 512;

const asked = new WeakMap<HTMLImageElement, { picture?: string; height: number }>();
const underWay = new WeakMap<HTMLElement, number>();

/** A line that is drawn but not saved yet has a negative id, and no picture. */
export function pictureOf({ id, version }: Line): string | undefined {
  return id > 0 ? `/api/lines/${id}/image.jpg?fade=true&version=${version}` : undefined;
}

function heightFor(image: HTMLImageElement): number {
  const pixels = image.clientHeight * Math.min(2, devicePixelRatio);
  return Math.min(TALLEST, Math.max(1, Math.ceil(pixels / HEIGHT_STEP)) * HEIGHT_STEP);
}

function isLacking(image: HTMLImageElement): boolean {
  const held = asked.get(image);
  return !held || held.picture !== image.dataset.picture || held.height < 0.75 * heightFor(image);
}

function nearestLacking(column: HTMLElement): HTMLImageElement[] {
  const middle = column.scrollTop + column.clientHeight / 2;
  const away = (image: HTMLImageElement) => Math.abs(image.offsetTop - middle);
  return [...column.querySelectorAll<HTMLImageElement>("[data-picture]")]
    .filter((image) => away(image) < SCREENS_EACH_WAY * column.clientHeight && isLacking(image))
    .sort((a, b) => away(a) - away(b));
}

const pause = () => new Promise((resolve) => setTimeout(resolve, RETRY_MS / 2));

/** The picture that is shown stays until its successor has come. */
async function load(image: HTMLImageElement, column: HTMLElement): Promise<void> {
  const [{ picture }, height, coming] = [image.dataset, heightFor(image), new Image()];
  asked.set(image, { picture, height });
  coming.src = `${picture}&height=${height}`;
  try {
    await coming.decode();
    image.src = coming.src;
  } catch {
    await pause();
    // The others go first meanwhile, in case it is this picture alone that fails.
    void pause().then(() => asked.delete(image) && loadPictures(column));
  }
}

export function loadPictures(column: HTMLElement): void {
  const count = (change: number) => underWay.set(column, (underWay.get(column) ?? 0) + change);
  for (const image of nearestLacking(column).slice(0, AT_ONCE - (underWay.get(column) ?? 0))) {
    count(1);
    void load(image, column).then(() => {
      count(-1);
      loadPictures(column);
    });
  }
}
