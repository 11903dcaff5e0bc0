import type { ReadonlySignal } from '@preact/signals-core';
import type { Frame } from '../../backends/contract.js';
import { rectOfSize, toPhysicalSize } from '../../core/geometry.js';
import { glyphCacheUse } from '../render/glyphs.js';
import type { Renderer, RendererName } from '../render/renderer.js';
import { Repaint, type Repainted } from '../render/repaint.js';
import { shapeCacheUse } from '../render/shapes.js';
import { SHAPE_CACHE_CAPACITY } from '../text/text-engine.js';
import type { ViewNode } from '../views/base/node.js';
import { drawDamageOverlay } from './damage-overlay.js';
import { FRAME_INTERVAL, type FrameStats } from './frame-stats.js';

export interface PresenterOutput {
  readonly scale: number;
  requestFrame(): void;
  /** Default: the CPU. */
  readonly renderer?: Renderer;
  readonly showsDamage?: ReadonlySignal<boolean>;
  presented?(stats: FrameStats): void;
}

/** Turns the changes to a tree of layers into frames, and times them. */
export class Presenter {
  /** Since the last frame. */
  layoutTime = 0;
  readonly #root: ViewNode;
  readonly #output: PresenterOutput;
  readonly #repaint: Repaint;
  #paintedBy: RendererName = 'cpu';
  #stats: FrameStats | undefined;
  #drawing = false;

  constructor(root: ViewNode, output: PresenterOutput) {
    this.#root = root;
    this.#output = output;
    this.#repaint = new Repaint(root.picture.layer, {
      bounds: () => rectOfSize(toPhysicalSize(root.size, output.scale)),
      scale: () => output.scale,
      changed: () => this.#drawing || output.requestFrame(),
    });
    root.picture.layer.watcher = this.#repaint;
  }

  /** `update` brings the layers up to date. */
  draw(frame: Frame, update: () => void): void {
    this.#drawing = true;
    try {
      update();
    } finally {
      this.#drawing = false;
    }
    if (!this.#root.host) return;
    const start = performance.now();
    const { painted, changed } = this.#paint(frame);
    if (changed.length === 0) return;
    const paintTime = performance.now() - start;
    const paintedPixels = painted.reduce((total, { width, height }) => total + width * height, 0);
    this.#output.renderer?.record(paintTime, paintedPixels);

    const marked = this.#output.showsDamage?.peek()
      ? drawDamageOverlay(this.#root, frame.pixels, frame.scale, painted, this.#stats)
      : [];
    for (const rect of marked) this.#repaint.spoil(rect);
    const presenting = performance.now();
    frame.present(marked.length > 0 ? undefined : changed);
    this.#report({ paintTime, paintedPixels, presentTime: performance.now() - presenting });
  }

  close(): void {
    this.#root.picture.layer.watcher = undefined;
  }

  /** The two smooth edges a little differently, so a change of renderer paints everything. */
  #paint(frame: Frame, spoiled = false): Repainted {
    const name = this.#output.renderer?.name ?? 'cpu';
    const fresh = frame.fresh || spoiled || name !== this.#paintedBy;
    this.#paintedBy = name;
    try {
      return this.#repaint.apply(frame.pixels, frame.scale, fresh, name === 'gpu');
    } catch (error) {
      if (name === 'cpu') throw error;
      this.#output.renderer!.failed(error);
      return this.#paint(frame, true);
    }
  }

  #report(times: Pick<FrameStats, 'paintTime' | 'presentTime' | 'paintedPixels'>): void {
    const { frames = 0, droppedFrames = 0 } = this.#stats ?? {};
    const { layoutTime } = this;
    this.layoutTime = 0;
    this.#stats = {
      ...times,
      layoutTime,
      frames: frames + 1,
      // Nothing is on the screen yet while the first is made.
      droppedFrames:
        droppedFrames + (frames && Math.floor((layoutTime + times.paintTime + times.presentTime) / FRAME_INTERVAL)),
      renderer: this.#paintedBy,
      textCache: this.#root.window.text.cacheCost / SHAPE_CACHE_CAPACITY,
      glyphCache: glyphCacheUse(),
      shapeCache: shapeCacheUse(),
    };
    this.#output.presented?.(this.#stats);
  }
}
