import { computed, signal, type ReadonlySignal } from '@preact/signals-core';
import type { LogicalSize } from '../../../core/geometry.js';
import type { Layout } from '../../layout/layout.js';
import { fillingLayout } from '../../layout/overlay.js';
import { ViewNode } from '../base/node.js';
import { demand } from '../base/props.js';
import type { Child, View, ViewProps } from '../base/view.js';

/** Narrower than 600 logical pixels, narrower than 840, and the rest. */
export type SizeClass = 'compact' | 'medium' | 'expanded';

/** The space that a `responsive` view has been given, as signals. */
export interface Room {
  readonly sizeClass: ReadonlySignal<SizeClass>;
  readonly size: ReadonlySignal<LogicalSize>;
}

const NARROWEST = 320;

/** Takes all the width it is given, and tells its content how much that is. `make` is called once. */
export function responsive(props: ViewProps, make: (room: Room) => Child): View {
  demand(typeof make === 'function', 'responsive takes a function that makes its content', make);
  const placed = signal<ViewNode | undefined>(undefined);
  const size = computed(() => {
    const { width = 0, height = 0 } = placed.value?.liveSize ?? {};
    return { width, height };
  });
  // Until it has been laid out it counts as wide, so that a window opens at the size of the full design.
  const sizeClass = computed((): SizeClass => {
    const width = size.value.width || Infinity;
    return width < 600 ? 'compact' : width < 840 ? 'medium' : 'expanded';
  });
  const layout: Layout = {
    arrange: fillingLayout.arrange,
    // The wide design's minimum must not keep the view from ever getting narrow enough for the compact one.
    measure(items, maxWidth) {
      const wanted = fillingLayout.measure(items, maxWidth);
      return sizeClass.value === 'compact'
        ? wanted
        : { ...wanted, width: Math.min(wanted.width, Math.max(maxWidth, NARROWEST)) };
    },
  };
  return (placed.value = new ViewNode(
    props,
    { defaults: { width: 'fill' }, stretches: true, layout: () => layout },
    make({ sizeClass, size }),
  ));
}
