import { messageOf } from '../../core/errors.js';
import { intersect, isEmpty, rectOfSize, type PhysicalRect, type PhysicalSize } from '../../core/geometry.js';
import { debugLog } from '../../core/log.js';
import { allocatePixels, BYTES_PER_PIXEL, copyPixels, type PixelBuffer } from '../../core/pixels.js';
import { MAX_REQUEST_BYTES, type XcbRequest } from '../../native/xcb.js';
import { createSharedMemory } from '../shared-memory.js';
import type { Connection } from './protocol/connection.js';
import { PUT_IMAGE_HEADER_BYTES, putImage, type ImageTarget } from './protocol/requests.js';
import type { Shm } from './shm.js';

const PIXELS_PER_REQUEST = Math.floor((MAX_REQUEST_BYTES - PUT_IMAGE_HEADER_BYTES) / BYTES_PER_PIXEL);
const scratch = new Uint8Array(PIXELS_PER_REQUEST * BYTES_PER_PIXEL);

const log = debugLog('x11');

/** A window's pixels at one size: in memory shared with the server if possible, and else sent down the socket. */
export class Image {
  readonly pixels: PixelBuffer;
  readonly #connection: Connection;
  readonly #target: ImageTarget;
  #segment: { readonly shm: Shm; readonly id: number } | undefined;
  #release: (() => void) | undefined;

  /** `onUnshared` means that the server refused the memory after all, so what was put so far did not show. */
  constructor(
    { connection, shm }: { connection: Connection; shm: Shm | undefined },
    target: ImageTarget,
    size: PhysicalSize,
    onUnshared: () => void,
  ) {
    this.#connection = connection;
    this.#target = target;
    this.pixels = (shm && !shm.refused && this.#share(shm, size, onUnshared)) || allocatePixels(size);
  }

  /** Leave the pixels alone until the server has carried this out. */
  put(damage: PhysicalRect): void {
    const rect = intersect(damage, rectOfSize(this.pixels));
    if (isEmpty(rect)) return;
    if (this.#segment) this.#segment.shm.put(this.#target, this.#segment.id, this.pixels, rect);
    else this.#connection.sendEach(this.#tiles(rect));
  }

  destroy(): void {
    this.#segment?.shm.detach(this.#segment.id);
    this.#segment = undefined;
    this.#release?.();
  }

  *#tiles(rect: PhysicalRect): Generator<XcbRequest, undefined> {
    const width = Math.min(rect.width, PIXELS_PER_REQUEST);
    const height = Math.floor(PIXELS_PER_REQUEST / width);
    for (let y = rect.y; y < rect.y + rect.height; y += height) {
      for (let x = rect.x; x < rect.x + rect.width; x += width) {
        const tile = intersect({ x, y, width, height }, rect);
        const stride = tile.width * BYTES_PER_PIXEL;
        const data = scratch.subarray(0, stride * tile.height);
        copyPixels(this.pixels, tile, { width: tile.width, height: tile.height, stride, data }, 0, 0);
        yield putImage(this.#target, tile, data);
      }
    }
  }

  #share(shm: Shm, { width, height }: PhysicalSize, onUnshared: () => void): PixelBuffer | undefined {
    const stride = width * BYTES_PER_PIXEL;
    try {
      const { fd, bytes, release } = createSharedMemory(stride * height);
      this.#release = release;
      this.#segment = { shm, id: this.#connection.newId() };
      void shm.attach(this.#segment.id, fd).then((attached) => {
        if (attached || !this.#segment) return;
        log('The server refused shared memory. Sending pixels through the socket.');
        this.#segment = undefined;
        onUnshared();
      });
      return { width, height, stride, data: bytes };
    } catch (error) {
      log(messageOf(error));
      return undefined;
    }
  }
}
