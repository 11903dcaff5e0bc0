import {
  coveringPixels,
  intersect,
  isEmpty,
  rectOfSize,
  sameRect,
  translate,
  type LogicalPoint,
  type LogicalRect,
  type PhysicalRect,
} from '../../core/geometry.js';
import { BYTES_PER_PIXEL, type PixelBuffer } from '../../core/pixels.js';
import { Region } from '../../core/region.js';
import type { Layer, LayerWatcher } from './layer.js';
import { rasterize } from './rasterize.js';
import { scrollDamage, viewportOf } from './scroll-damage.js';

export interface RepaintSurface {
  /** In physical pixels. */
  bounds(): PhysicalRect;
  scale(): number;
  changed(): void;
}

export interface Repainted {
  readonly painted: readonly PhysicalRect[];
  /** What was painted, and what was moved. */
  readonly changed: readonly PhysicalRect[];
}

interface Move {
  readonly viewport: PhysicalRect;
  x: number;
  y: number;
}

// Painting less than this is quicker than working out what can be moved.
const SMALLEST_MOVE = 100 * 100;
const MOST_MOVES = 4;

/** All that the last frame's pixels need to become the next frame's: some moved, and then some painted. */
export class Repaint implements LayerWatcher {
  readonly #root: Layer;
  readonly #surface: RepaintSurface;
  readonly #damage = new Region();
  #moves: Move[] = [];

  constructor(root: Layer, surface: RepaintSurface) {
    this.#root = root;
    this.#surface = surface;
  }

  damaged(rect: LogicalRect): void {
    const shown = intersect(coveringPixels(rect, this.#surface.scale()), this.#surface.bounds());
    if (isEmpty(shown)) return;
    this.#damage.add(shown);
    this.#surface.changed();
  }

  /** It is painted with the next frame, and does not ask for one. */
  spoil(rect: PhysicalRect): void {
    this.#damage.add(rect);
  }

  scrolled(content: Layer, by: LogicalPoint): boolean {
    const scale = this.#surface.scale();
    const [x, y, viewport] = [by.x * scale, by.y * scale, viewportOf(content, this.#surface.bounds(), scale)];
    if (!viewport || !Number.isInteger(x) || !Number.isInteger(y)) return false;
    const kept = intersect(viewport, translate(viewport, x, y));
    const last = this.#moves.at(-1);
    const continues = last !== undefined && sameRect(last.viewport, viewport);
    if (kept.width * kept.height < SMALLEST_MOVE || (!continues && this.#moves.length === MOST_MOVES)) return false;

    if (continues) [last.x, last.y] = [last.x + x, last.y + y];
    else this.#moves.push({ viewport, x, y });
    // Pixels that were waiting to be painted are moved too.
    const waiting = this.#damage.take();
    const carried = waiting.map((rect) => intersect(translate(intersect(rect, viewport), x, y), viewport));
    for (const rect of [...scrollDamage(this.#root, content, viewport, { x, y }, scale), ...waiting, ...carried])
      this.#damage.add(rect);
    this.#surface.changed();
    return true;
  }

  /** With `fresh`, the pixels hold nothing of use. */
  apply(pixels: PixelBuffer, scale: number, fresh: boolean, gpu: boolean): Repainted {
    const [whole, damage, moves] = [rectOfSize(pixels), this.#damage.take(), this.#moves.splice(0)];
    const within = (rects: PhysicalRect[]): PhysicalRect[] =>
      rects.map((rect) => intersect(rect, whole)).filter((rect) => !isEmpty(rect));
    const painted = fresh ? [whole] : within(damage);
    if (!fresh) for (const move of moves) movePixels(pixels, intersect(move.viewport, whole), move);
    for (const area of painted) rasterize(this.#root, [], scale, area, pixels, gpu);
    if (fresh || moves.length === 0) return { painted, changed: painted };
    const changed = new Region();
    for (const rect of [...within(moves.map(({ viewport }) => viewport)), ...painted]) changed.add(rect);
    return { painted, changed: changed.take() };
  }
}

function movePixels({ data, stride }: PixelBuffer, viewport: PhysicalRect, by: Move): void {
  const { x, y, width, height } = intersect(viewport, translate(viewport, by.x, by.y));
  const [distance, length] = [by.y * stride + by.x * BYTES_PER_PIXEL, width * BYTES_PER_PIXEL];
  if (width <= 0 || height <= 0) return;
  if (length === stride)
    return void data.copyWithin(y * stride, y * stride - distance, (y + height) * stride - distance);
  for (let step = 0; step < height; step++) {
    const to = (by.y > 0 ? y + height - 1 - step : y + step) * stride + x * BYTES_PER_PIXEL;
    data.copyWithin(to, to - distance, to - distance + length);
  }
}
