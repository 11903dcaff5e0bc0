import { isDeepStrictEqual } from 'node:util';
import { signal } from '@preact/signals-core';
import type { PlatformWindow } from '../../backends/contract.js';
import { fillingLayout } from '../layout/overlay.js';
import { showing, when } from '../views/base/fragments.js';
import type { Closable } from '../views/base/host.js';
import { ViewNode } from '../views/base/node.js';
import { column } from '../views/containers/stacks.js';
import { resizeBorder, titleBar, type Controls } from './decorations.js';

/** The views that every window has: its background, its own title bar where it needs one, and room for overlays. */
export class WindowRoot {
  readonly view: ViewNode;
  readonly #holder: ViewNode;
  readonly #overlays = signal<readonly ViewNode[]>([]);

  constructor(
    platform: PlatformWindow,
    content: ViewNode,
    title: () => string,
    translucent: boolean,
    readControls: () => Controls,
  ) {
    const [decorates, state] = [signal(platform.needsDecorations), signal(platform.state)];
    platform.on('decorations', (needed) => (decorates.value = needed));
    platform.on('state', (now) => (state.value = now));
    const controls = signal(readControls());
    // A compositor tells what it can do only once a window is shown.
    platform.on('focus', () => {
      if (!isDeepStrictEqual(controls.peek(), readControls())) controls.value = readControls();
    });
    const floats = (): boolean => decorates.value && !state.value.maximized && !state.value.tiled;

    this.#holder = new ViewNode({}, { layout: () => fillingLayout }, content);
    const body = new ViewNode(
      { height: 'fill' },
      // A dialog or a toast has no say in how large the window must be.
      { stretches: true, layout: () => fillingLayout, measure: (maxWidth) => this.#holder.box.measure(maxWidth) },
      [this.#holder, showing(() => this.#overlays.value)],
    );
    this.view = new ViewNode(
      {},
      {
        layout: () => fillingLayout,
        style: () => ({
          background: translucent && platform.translucent ? undefined : 'window',
          border: floats() ? 'border' : undefined,
        }),
        describe: ({ window }) => ({ role: 'window', name: title(), active: window.active.value }),
      },
      [
        column({}, [when(decorates, () => titleBar(platform, title, state, controls)), body]),
        when(
          () => floats() && controls.value.resize,
          () => resizeBorder(platform),
        ),
      ],
    );
    Object.assign(this.view.accessible, { screenPosition: () => platform.screenPosition, scale: () => platform.scale });
  }

  openOverlay(view: ViewNode): Closable {
    this.#overlays.value = [...this.#overlays.peek(), view];
    return { close: () => void (this.#overlays.value = this.#overlays.peek().filter((other) => other !== view)) };
  }

  /** Frees the content to go in another window. */
  release(): void {
    this.#holder.spliceEntries(0, 1, []);
  }
}
