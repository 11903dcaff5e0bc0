import { computed, untracked } from '@preact/signals-core';
import type { Layout } from '../../layout/layout.js';
import { fillingLayout } from '../../layout/overlay.js';
import { animated } from '../base/motion.js';
import { nodeOf, ViewNode } from '../base/node.js';
import { bind, nameProp, pixels, read, type Prop, type ValueProps } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import type { View, ViewProps } from '../base/view.js';

/** `value` is whether the sidebar is out. */
export interface FlyoutProps extends ViewProps, ValueProps<boolean> {
  /** The sidebar's name, for screen readers. */
  readonly label: Prop<string>;
  readonly sidebar: View;
  /** At the normal text size. Default: 240. */
  readonly sidebarWidth?: number;
  /** The sidebar stays beside the content, whatever the value. */
  readonly docked?: Prop<boolean>;
}

/** A sidebar that slides over the content and holds the focus, until Escape or a press beside it. */
export function flyout(props: FlyoutProps, content: View): View {
  const name = nameProp(props, 'flyout');
  const [open, designed] = [bind(props, false), pixels(props.sidebarWidth ?? 240, 'sidebarWidth')];
  const sidebarWidth = (): number => view.scaled(designed);
  const docked = computed(() => Boolean(read(props.docked)));
  const over = computed(() => !docked.value && Boolean(open.get()));
  const travel = animated(() => (over.value ? 1 : 0));
  const sliding = computed(() => !docked.value && (travel.value > 0 || over.value));
  const dismiss = (): boolean => over.value && (open.set(false, view), true);

  const holding: Behaviour = {
    key: ({ type, key }) => type === 'keydown' && key === 'Escape' && dismiss(),
    mount: (self) =>
      self.effect('hold the focus', () => {
        if (!over.value) return undefined;
        const release = untracked(() => self.window.focus.confine(self, () => dismiss() && !over.value));
        return () => (release(), view.repaint());
      }),
  };
  const sidebar = new ViewNode(
    { visible: () => docked.value || sliding.value, zIndex: 2 },
    {
      layout: () => fillingLayout,
      style: () => ({
        background: 'sidebar',
        translateX: docked.value ? 0 : Math.round((travel.value - 1) * sidebarWidth()),
      }),
      paintOver: (painter, { size, rtl }) =>
        painter.box({ x: rtl ? 0 : size.width - 1, y: 0, width: 1, height: size.height }, { fill: 'border' }),
      behaviours: [holding],
      describe: () => ({ role: 'navigation', name: name() }),
    },
    nodeOf(props.sidebar, 'A sidebar'),
  );
  const scrim = new ViewNode(
    { visible: sliding, zIndex: 1 },
    {
      style: () => ({ background: 'scrim', opacity: Math.max(0.01, travel.value) }),
    },
  );
  const main = new ViewNode({}, { layout: () => fillingLayout }, nodeOf(content, "A flyout's content"));
  const layout: Layout = {
    measure(_, maxWidth) {
      const beside = docked.value ? sidebarWidth() : 0;
      const size = main.box.measure(Math.max(0, maxWidth - beside));
      return { ...size, width: size.width + beside };
    },
    arrange(items, { width, height }) {
      const beside = docked.value ? sidebarWidth() : 0;
      return items.map((item) =>
        item === sidebar.box
          ? { x: 0, y: 0, width: Math.min(sidebarWidth(), width), height }
          : { x: beside, y: 0, width: Math.max(0, width - beside), height },
      );
    },
  };
  const view: ViewNode = new ViewNode(
    props,
    { stretches: true, layout: () => layout, style: () => ({ clip: sliding.value }) },
    [sidebar, scrim, main],
  );
  return view;
}
