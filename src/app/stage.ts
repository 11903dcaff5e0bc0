import { batch } from '@preact/signals-core';
import type { Frame } from '../../backends/contract.js';
import { Priority, type Source } from '../../core/dispatcher.js';
import { MullionError } from '../../core/errors.js';
import { rectOfSize, toPhysicalSize, type LogicalPoint, type LogicalSize } from '../../core/geometry.js';
import { allocatePixels, type PixelBuffer } from '../../core/pixels.js';
import { rasterize } from '../render/rasterize.js';
import type { Host, Phase, WindowHost } from '../views/base/host.js';
import type { ViewNode } from '../views/base/node.js';
import { Presenter, type PresenterOutput } from './presenter.js';

/** What a stage is drawn on. */
export interface StageOutput extends PresenterOutput {
  readonly origin: LogicalPoint;
  /** The size to lay the root out at. It may measure the root. */
  size(): LogicalSize;
  /** Layout and painting have come to rest. */
  updated?(): void;
}

// Layout can change signals that change layout, as a size class does. Far fewer rounds than this settle anything sane.
const MAX_ROUNDS = 32;

/**
 * One tree of views and its pixels.
 *
 * 1. Views schedule themselves when a signal they read changes.
 * 2. At layout priority, `update` works out children, then frames, then display lists, until nothing is scheduled.
 * 3. The layers report what looks different. Only then is a frame asked for, and only that damage is rasterised.
 */
export class Stage implements Host {
  readonly window: WindowHost;
  readonly root: ViewNode;
  readonly #output: StageOutput;
  readonly #scheduled: Record<Phase, Set<ViewNode>> = { structure: new Set(), layout: new Set(), paint: new Set() };
  readonly #presenter: Presenter;
  #source: Source | undefined;
  #updating = false;
  #closed = false;

  constructor(window: WindowHost, root: ViewNode, output: StageOutput) {
    this.window = window;
    this.root = root;
    this.#output = output;
    this.#presenter = new Presenter(root, output);
  }

  get origin(): LogicalPoint {
    return this.#output.origin;
  }

  get scale(): number {
    return this.#output.scale;
  }

  schedule(phase: Phase, view: ViewNode): void {
    if (this.#closed) return;
    this.#scheduled[phase].add(view);
    if (this.#updating || this.#source) return;
    this.#source = this.window.dispatcher.addIdle(() => this.update(), { priority: Priority.layout });
  }

  update(): void {
    if (this.#updating || !this.#source) return;
    this.#source.remove();
    this.#source = undefined;
    this.#updating = true;
    const start = performance.now();
    try {
      this.window.clock.during(() => this.#settle());
    } finally {
      this.#updating = false;
      this.#presenter.layoutTime += performance.now() - start;
    }
    if (this.#closed) return;
    this.window.focus.settle();
    this.#output.updated?.();
  }

  draw(frame: Frame): void {
    this.#presenter.draw(frame, () => {
      this.update();
      // Moving the focus can have changed the picture again.
      this.update();
    });
  }

  /** All of it, painted anew. */
  snapshot(): PixelBuffer {
    this.update();
    this.update();
    const pixels = allocatePixels(toPhysicalSize(this.root.size, this.scale));
    rasterize(this.root.picture.layer, [], this.scale, rectOfSize(pixels), pixels);
    return pixels;
  }

  close(): void {
    this.#closed = true;
    this.#source?.remove();
    this.#source = undefined;
    this.#presenter.close();
    if (this.root.host === this) this.root.detach();
    for (const views of Object.values(this.#scheduled)) views.clear();
  }

  #settle(): void {
    const { structure, layout, paint } = this.#scheduled;
    for (let round = 0; structure.size + layout.size + paint.size > 0; round++) {
      if (round === MAX_ROUNDS) return this.#giveUp();
      this.#drain(structure, (view) => view.syncChildren());
      if (structure.size > 0) continue;
      this.#drain(layout, (view) =>
        view === this.root ? view.box.place(rectOfSize(this.#output.size())) : view.box.arrange(),
      );
      if (structure.size + layout.size === 0) this.#drain(paint, (view) => view.picture.record());
    }
  }

  #drain(scheduled: Set<ViewNode>, work: (view: ViewNode) => void): void {
    if (scheduled.size === 0) return;
    const views = [...scheduled];
    scheduled.clear();
    batch(() => {
      for (const view of views) if (view.host === this) work(view);
    });
  }

  #giveUp(): void {
    const { structure, layout, paint } = this.#scheduled;
    this.#drain(paint, (view) => view.picture.record());
    for (const views of [structure, layout, paint]) views.clear();
    const message =
      'Layout does not come to rest. A function given as a prop must not change the signals that it reads.';
    this.window.dispatcher.reportError(new MullionError('invalid-state', message));
  }
}
