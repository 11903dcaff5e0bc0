import type { HeadlessBackend } from '../../backends/headless/backend.js';
import { MAX_SURFACE_SIDE } from '../../backends/validate.js';
import type { LogicalSize } from '../../core/geometry.js';
import { createApp } from '../app/app.js';
import { Stage } from '../app/stage.js';
import type { Window } from '../app/window.js';
import { fillingLayout } from '../layout/overlay.js';
import type { Color } from '../theme/theme.js';
import { nodeOf, ViewNode } from '../views/base/node.js';
import { demand } from '../views/base/props.js';
import type { View } from '../views/base/view.js';
import type { OffscreenOptions, RenderOptions } from './contract.js';

const LONGEST_TIMER = 2 ** 31 - 1;

/** A headless window that is never shown. It lends its fonts, theme and clock to stages of any size. */
export class Studio {
  readonly window: Window;
  readonly #backend: HeadlessBackend;
  readonly #errors: readonly unknown[];
  readonly #deadline: number;
  readonly #stages: Stage[] = [];

  /** Whatever a view throws on the way rejects the result, as there is no app to carry on. */
  static async use<T>(options: OffscreenOptions, scale: number, work: (studio: Studio) => Promise<T>): Promise<T> {
    const { theme = 'light', locale, assets, timeout = 10_000 } = options;
    demand(typeof timeout === 'number' && timeout >= 0, 'A timeout must be 0 or more milliseconds', timeout);
    const errors: unknown[] = [];
    const onError = (error: unknown): void => void errors.push(error);
    const identity = { id: 'org.mullion.Offscreen', name: 'Offscreen' };
    const app = await createApp({ ...identity, backend: 'headless', scale, theme, locale, assets, onError });
    try {
      const window = await app.openWindow({ title: '', content: new ViewNode({}, {}), visible: false });
      const studio = new Studio(window as Window, app.backend as HeadlessBackend, errors, timeout);
      try {
        const result = await work(studio);
        if (errors.length > 0) throw errors[0];
        return result;
      } finally {
        studio.#close();
      }
    } finally {
      await app.close();
    }
  }

  private constructor(window: Window, backend: HeadlessBackend, errors: readonly unknown[], timeout: number) {
    this.window = window;
    this.#backend = backend;
    this.#errors = errors;
    this.#deadline = performance.now() + timeout;
    window.clock.stop();
  }

  /** Gives the view all of `size`, which may measure the root. */
  stage(view: View, size: (root: ViewNode) => LogicalSize, background?: Color): Stage {
    const { root: lender, scale, origin } = this.window.stage;
    const spec = { layout: () => fillingLayout };
    const root = new ViewNode({ style: { background } }, spec, nodeOf(view, 'What is rendered'));
    const stage = new Stage(this.window, root, { origin, scale, size: () => size(root), requestFrame: () => {} });
    this.#stages.push(stage);
    root.attach(undefined, stage, lender.scope);
    stage.schedule('layout', root);
    return stage;
  }

  /** Resolves once nothing more is on its way, or the time is up. */
  async settle(): Promise<void> {
    const { pending } = this.window;
    for (;;) {
      await this.#backend.settle();
      if (this.#errors.length > 0) throw this.#errors[0];
      const left = this.#deadline - performance.now();
      if (pending.size === 0 || left <= 0) return;
      let timer!: NodeJS.Timeout;
      const expired = new Promise((resolve) => (timer = setTimeout(resolve, Math.min(left, LONGEST_TIMER))));
      await Promise.race([Promise.allSettled(pending), expired]);
      clearTimeout(timer);
    }
  }

  #close(): void {
    for (const stage of this.#stages) {
      stage.close();
      stage.root.spliceEntries(0, 1, []);
    }
  }
}

export function checkOptions(options: unknown): void {
  demand(typeof options === 'object' && options, 'The options of rendering must be an object', options);
}

/** Lays a view out as a window would, and hands it to `finish` once its images are there. */
export function withPicture<T>(
  view: View,
  options: RenderOptions,
  defaultScale: number,
  finish: (stage: Stage) => Promise<T>,
): Promise<T> {
  checkOptions(options);
  const { scale = defaultScale, background = 'window' } = options;
  return Studio.use(options, scale, async (studio) => {
    const limit = Math.floor(MAX_SURFACE_SIDE / scale);
    const side = (name: string, length: number): number => {
      const valid = typeof length === 'number' && length >= 1 && length <= limit;
      demand(valid, `At scale ${scale}, the ${name} of a picture must be from 1 to ${limit}`, length);
      return Math.round(length);
    };
    const size = ({ box }: ViewNode): LogicalSize => {
      const width = side('width', options.width ?? Math.max(1, box.measure(Infinity).width));
      return { width, height: side('height', options.height ?? Math.max(1, box.measure(width).height)) };
    };
    const stage = studio.stage(view, size, background);
    await studio.settle();
    return finish(stage);
  });
}
