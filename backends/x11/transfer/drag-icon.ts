import { rectOfSize, type Point } from '../../../core/geometry.js';
import { BYTES_PER_PIXEL, type PixelBuffer } from '../../../core/pixels.js';
import type { DragImage } from '../../transfer/contract.js';
import type { Display } from '../display.js';
import type { Connection } from '../protocol/connection.js';
import { findExtension } from '../protocol/extension.js';
import {
  configureWindow,
  createGraphicsContext,
  createWindow,
  destroyWindow,
  freeGraphicsContext,
  mapWindow,
  putImage,
} from '../protocol/requests.js';
import { pack, request } from '../protocol/wire.js';
import { CHUNK_BYTES, createPixmap, freePixmap } from './requests.js';

// From the SHAPE extension.
const RECTANGLES = 1;
const INPUT_SHAPE = 2;

/** The picture that follows the pointer. It is the window's background, so the server repaints it. */
export class DragIcon {
  readonly #connection: Connection;
  readonly #window: number;
  readonly #hotspot: Point<'physical'>;
  #destroyed = false;

  constructor({ connection, desktop }: Display, { pixels, hotspot }: Required<DragImage>, scale: number) {
    const { root, alphaVisual, opaqueVisual } = desktop.screen;
    const visual = (desktop.composited && alphaVisual) || opaqueVisual;
    const [window, pixmap, context] = [connection.newId(), connection.newId(), connection.newId()];
    this.#connection = connection;
    this.#window = window;
    this.#hotspot = { x: Math.round(hotspot.x * scale), y: Math.round(hotspot.y * scale) };

    const data = visual === opaqueVisual ? overWhite(pixels) : pixels.data;
    const { width, height, stride } = pixels;
    const rows = Math.floor(CHUNK_BYTES / stride);
    connection.send(createPixmap(pixmap, root, visual.depth, pixels));
    connection.send(createGraphicsContext(context, pixmap));
    for (let y = 0; y < height; y += rows) {
      const band = { x: 0, y, width, height: Math.min(rows, height - y) };
      connection.send(
        putImage(
          { window: pixmap, context, depth: visual.depth },
          band,
          data.subarray(y * stride, (y + rows) * stride),
        ),
      );
    }
    const attributes = {
      backgroundPixmap: pixmap,
      borderPixel: 0,
      overrideRedirect: 1,
      colormap: desktop.colormapFor(visual),
    };
    connection.send(createWindow(window, root, rectOfSize(pixels), visual, attributes));
    connection.send(freeGraphicsContext(context));
    connection.send(freePixmap(pixmap));
    void this.#show();
  }

  moveTo({ x, y }: Point<'physical'>): void {
    this.#connection.send(configureWindow(this.#window, { x: x - this.#hotspot.x, y: y - this.#hotspot.y }));
  }

  destroy(): void {
    this.#destroyed = true;
    this.#connection.send(destroyWindow(this.#window));
  }

  /** An empty input shape lets the search for a target see through the icon. Without one, no icon is better. */
  async #show(): Promise<void> {
    const shape = await findExtension(this.#connection, 'SHAPE');
    if (!shape || this.#destroyed) return;
    this.#connection.send(request(shape.opcode, RECTANGLES, pack('1111422', 0, INPUT_SHAPE, 0, 0, this.#window)));
    this.#connection.send(mapWindow(this.#window));
  }
}

function overWhite({ data }: PixelBuffer): Uint8Array {
  const alphaAt = (index: number): number => data[index | (BYTES_PER_PIXEL - 1)] ?? 0;
  return data.map((value, index) => Math.min(255, value + 255 - alphaAt(index)));
}
