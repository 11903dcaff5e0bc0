import { batch, signal } from '@preact/signals-core';
import type { ImageData } from 'skia-canvas';
import type { Source } from '../../core/dispatcher.js';
import { toMullionError, type MullionError } from '../../core/errors.js';
import { sameSize, type PhysicalSize } from '../../core/geometry.js';
import type { ViewNode } from '../views/base/node.js';
import { everyFrame } from '../views/behaviours/frames.js';
import { libraryFor, type Asset, type ImageLibrary } from './library.js';
import type { ImageSource } from './source.js';

// An SVG that is shown larger than this is drawn at this size and stretched.
const MAX_VECTOR_PIXELS = 16_000_000;
const MAX_VECTOR_SIDE = 16_384;

/**
 * One source, as one view shows it.
 *
 * 1. The source is loaded as far as its size, which layout needs. One that was seen before is shown meanwhile.
 * 2. Painting says how many pixels are needed. Until they are decoded, the last ones are stretched to fit.
 * 3. An animation goes on only from a frame that was drawn, so it rests while it is out of sight.
 */
export class Viewing {
  readonly asset = signal<Asset | undefined>(undefined);
  readonly bitmap = signal<ImageData | undefined>(undefined);
  readonly error = signal<MullionError | undefined>(undefined);
  readonly #view: ViewNode;
  readonly #library: ImageLibrary;
  readonly #wanted = new AbortController();
  #size: PhysicalSize | undefined;
  #resizing = false;
  /** How many frames have been shown before this one, over all repeats. */
  #step = 0;
  #due: number | undefined;
  #stopAdvancing: (() => void) | undefined;

  constructor(view: ViewNode, source: ImageSource) {
    this.#view = view;
    this.#library = libraryFor(view.window.assets);
    this.#await(async () => {
      this.asset.value = this.#library.knownAsset(source);
      const asset = await this.#library.load(source, this.#wanted.signal);
      if (asset === this.asset.peek() || this.#wanted.signal.aborted) return;
      this.pause();
      this.#step = 0;
      this.#size = undefined;
      this.asset.value = asset;
    });
  }

  /** The whole image is to cover this many pixels. */
  showAt(size: PhysicalSize): void {
    const asset = this.asset.peek()!;
    const needed = neededSize(asset, size);
    if (this.#size && sameSize(needed, this.#size)) return;
    this.#size = needed;
    const known = this.#library.knownBitmap(asset, needed, this.#frameAt(this.#step));
    if (known) this.bitmap.value = known;
    else if (!this.#resizing) this.#await(() => this.#resize());
  }

  /** The current frame is on the screen, so the next may follow when its time comes. */
  play(): void {
    const [asset, size, view] = [this.asset.peek(), this.#size, this.#view];
    if (!asset || !size || this.#stopAdvancing || this.#wanted.signal.aborted) return;
    const { clock, dispatcher } = view.window;
    if (clock.stopped || asset.delays.length === 0 || this.#step + 1 >= asset.delays.length * asset.plays) return;

    // Counting from when this frame was due keeps the pace, unless it came so late that the next would be lost.
    const [now, delay] = [clock.now(), asset.delays[this.#frameAt(this.#step)]!];
    const due = (this.#due = this.#due !== undefined && this.#due + delay > now ? this.#due + delay : now + delay);
    let waiting: Source | undefined;
    const stop = (this.#stopAdvancing = (): void => waiting?.remove());
    const show = (bitmap: ImageData): boolean => {
      this.#stopAdvancing = undefined;
      this.#step++;
      this.bitmap.value = bitmap;
      if (!sameSize(bitmap, this.#size!) && !this.#resizing) this.#await(() => this.#resize());
      return false;
    };
    this.#await(async () => {
      const bitmap = await this.#library.bitmap(asset, size, this.#frameAt(this.#step + 1), this.#wanted.signal);
      if (this.#stopAdvancing !== stop) return;
      const onNextFrame = (): void => void (waiting = { remove: everyFrame(view, () => show(bitmap)) });
      waiting = dispatcher.addTimeout(Math.max(0, due - clock.now()), onNextFrame, { keepAlive: false });
    });
  }

  pause(): void {
    this.#stopAdvancing?.();
    this.#stopAdvancing = this.#due = undefined;
  }

  close(): void {
    this.pause();
    this.#wanted.abort();
  }

  /** While a window is being resized, the sizes that pass during one decoding are skipped. */
  async #resize(): Promise<void> {
    this.#resizing = true;
    try {
      while (this.#size) {
        const [asset, size, step] = [this.asset.peek()!, this.#size, this.#step];
        const bitmap = await this.#library.bitmap(asset, size, this.#frameAt(step), this.#wanted.signal);
        if (this.#wanted.signal.aborted) return;
        if (asset !== this.asset.peek() || step !== this.#step) continue;
        this.bitmap.value = bitmap;
        if (size === this.#size) return;
      }
    } finally {
      this.#resizing = false;
    }
  }

  #frameAt(step: number): number {
    return step % Math.max(1, this.asset.peek()!.delays.length);
  }

  #await(work: () => Promise<void>): void {
    const failed = (error: unknown): void => {
      if (this.#wanted.signal.aborted) return;
      this.close();
      batch(() => {
        this.asset.value = this.bitmap.value = undefined;
        this.error.value = toMullionError(error, 'unavailable');
      });
    };
    this.#view.window.expect(work().catch(failed));
  }
}

function neededSize(asset: Asset, { width, height }: PhysicalSize): PhysicalSize {
  if (!asset.vector) return { width: Math.min(width, asset.width), height: Math.min(height, asset.height) };
  const factor = Math.min(
    1,
    Math.sqrt(MAX_VECTOR_PIXELS / (width * height)),
    MAX_VECTOR_SIDE / Math.max(width, height),
  );
  return { width: Math.ceil(width * factor), height: Math.ceil(height * factor) };
}
