import {
  intersect,
  isEmpty,
  rectOfSize,
  subtract,
  inflate,
  coveringPixels,
  type PhysicalRect,
} from '../../core/geometry.js';
import { BYTES_PER_PIXEL, type PixelBuffer } from '../../core/pixels.js';
import { Layer } from '../render/layer.js';
import { Painter } from '../render/painter.js';
import { rasterize } from '../render/rasterize.js';
import type { ViewNode } from '../views/base/node.js';
import type { FrameStats } from './frame-stats.js';

const MAGENTA = Uint8Array.of(255, 0, 255, 255);

/** Draws straight into a frame: an outline around all that was painted, and the last frame's figures. Gives what it covered. */
export function drawDamageOverlay(
  root: ViewNode,
  pixels: PixelBuffer,
  scale: number,
  painted: readonly PhysicalRect[],
  stats: FrameStats | undefined,
): PhysicalRect[] {
  const edges = painted.flatMap((rect) => subtract(rect, inflate(rect, -1)));
  for (const { x, y, width, height } of edges) {
    for (let pixel = 0; pixel < width * height; pixel++) {
      pixels.data.set(
        MAGENTA,
        (y + Math.floor(pixel / width)) * pixels.stride + (x + (pixel % width)) * BYTES_PER_PIXEL,
      );
    }
  }
  if (!stats) return edges;

  const times = `layout ${stats.layoutTime.toFixed(1)}  paint ${stats.paintTime.toFixed(1)}  present ${stats.presentTime.toFixed(1)} ms`;
  const text = root.layOutText(
    `${times}  dropped ${stats.droppedFrames}  ${stats.renderer}`,
    Infinity,
    {},
    { ...root.font, size: 11 },
  );
  const panel = { x: 0, y: root.size.height - text.height, width: text.width + 8, height: text.height };
  const [layer, painter, area] = [
    new Layer(),
    new Painter((color) => color),
    intersect(coveringPixels(panel, scale), rectOfSize(pixels)),
  ];
  painter.text(text, { x: 4, y: panel.y }, '#ffffff');
  layer.setOps(painter.ops);
  if (isEmpty(area)) return edges;
  rasterize(layer, ['#000000'], scale, area, pixels);
  return [...edges, area];
}
