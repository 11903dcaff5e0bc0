/**
 * The `wl_shm` buffers of one surface.
 *
 * 1. The compositor holds a buffer from its commit until its release. Meanwhile we only read it.
 * 2. A frame goes into the last buffer if that is back, or else another free one, or else a new one.
 * 3. Each buffer knows what was presented since it was last drawn in, and copies just that from the last buffer.
 * 4. A buffer of an old size is freed once it is back.
 */
import { intersect, rectOfSize, sameSize, type PhysicalRect, type PhysicalSize } from '../../core/geometry.js';
import { BYTES_PER_PIXEL, copyPixels, type PixelBuffer } from '../../core/pixels.js';
import { Region } from '../../core/region.js';
import { closeDescriptor } from '../../native/libc.js';
import type { DrawTarget } from '../base-surface.js';
import { createSharedMemory } from '../shared-memory.js';
import type { WlBuffer, WlShm } from './generated/wayland.js';

// A compositor may hold one on screen, one queued and one for a resize animation.
const MAX_BUFFERS = 4;

// The two wl_shm formats that every compositor has.
const ARGB8888 = 0;
const XRGB8888 = 1;

interface Slot {
  readonly buffer: WlBuffer;
  readonly pixels: PixelBuffer;
  readonly stale: Region;
  readonly releaseMemory: () => void;
  held: boolean;
}

export class BufferPool {
  readonly #shm: WlShm;
  readonly #format: number;
  readonly #onRelease: () => void;
  readonly #slots = new Set<Slot>();
  #size: PhysicalSize = { width: 0, height: 0 };
  #last: Slot | undefined;
  #acquired: Slot | undefined;

  constructor(shm: WlShm, opaque: boolean, onRelease: () => void) {
    this.#shm = shm;
    this.#format = opaque ? XRGB8888 : ARGB8888;
    this.#onRelease = onRelease;
  }

  /** Undefined while the compositor holds every buffer. */
  acquire(size: PhysicalSize): DrawTarget | undefined {
    if (!sameSize(size, this.#size)) this.#last = undefined;
    this.#size = size;
    this.#freeOutgrown();
    const last = this.#last;
    const slot = last && !last.held ? last : ([...this.#slots].find(({ held }) => !held) ?? this.#allocate());
    this.#acquired = slot;
    if (!slot) return undefined;
    if (last) for (const rect of slot.stale.take()) copyPixels(last.pixels, rect, slot.pixels);
    return { pixels: slot.pixels, retained: last !== undefined };
  }

  /** Gives the buffer last acquired, which the caller must attach and commit. */
  submit(damage: readonly PhysicalRect[]): WlBuffer | undefined {
    const slot = this.#acquired;
    if (!slot) return undefined;
    slot.held = true;
    slot.stale.take();
    this.#last = slot;
    for (const other of this.#slots) {
      // One of another size is of use again if the surface returns to that size while the compositor holds it.
      if (other !== slot) for (const rect of damage) other.stale.add(intersect(rect, rectOfSize(other.pixels)));
    }
    return slot.buffer;
  }

  /** Call it after destroying the surface. */
  destroy(): void {
    for (const slot of this.#slots) this.#free(slot);
  }

  #allocate(): Slot | undefined {
    if (this.#slots.size >= MAX_BUFFERS) return undefined;
    const { width, height } = this.#size;
    const stride = width * BYTES_PER_PIXEL;
    const { fd, bytes, release } = createSharedMemory(stride * height);
    const pool = this.#shm.create_pool(fd, bytes.length);
    closeDescriptor(fd);
    const buffer = pool.create_buffer(0, width, height, stride, this.#format).listen({
      release: () => {
        slot.held = false;
        this.#freeOutgrown();
        this.#onRelease();
      },
    });
    pool.destroy();
    const pixels = { width, height, stride, data: bytes };
    const slot = { buffer, pixels, stale: new Region(), releaseMemory: release, held: false };
    slot.stale.add(rectOfSize(pixels));
    this.#slots.add(slot);
    return slot;
  }

  #freeOutgrown(): void {
    for (const slot of this.#slots) if (!slot.held && !sameSize(slot.pixels, this.#size)) this.#free(slot);
  }

  #free(slot: Slot): void {
    this.#slots.delete(slot);
    slot.buffer.destroy();
    slot.releaseMemory();
  }
}
