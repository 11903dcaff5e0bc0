import type { ReadonlySignal } from '@preact/signals-core';
import type { Backend, PlatformWindow, ResizeEdge, WindowState } from '../../backends/contract.js';
import { distanceBetween, type LogicalPoint } from '../../core/geometry.js';
import { toWindow } from '../views/base/coordinates.js';
import { ContainerNode } from '../views/base/container.js';
import { ViewNode } from '../views/base/node.js';
import type { Prop } from '../views/base/props.js';
import type { Behaviour } from '../views/base/spec.js';
import type { View } from '../views/base/view.js';
import { absolute, row } from '../views/containers/stacks.js';
import { buttonNode } from '../views/controls/button.js';
import type { IconName } from '../views/media/icon.js';
import { label } from '../views/text/label.js';
import { rowLayout } from '../layout/linear.js';
import type { WindowOptions } from './contract.js';

const GRIP = 5;
const CORNER = 14;
const DRAG_SLOP = 4;
const BUTTON = 26;
const BUTTON_SPACING = 12;

/** What the user may do with a window through its decorations. */
export type Controls = Readonly<Record<'minimize' | 'maximize' | 'resize' | 'menu', boolean>>;

/** As on GNOME, a dialog has only a close button, and a window of a fixed size cannot be maximised. */
export function controlsOf(backend: Backend, options: WindowOptions): Controls {
  const { parent, minWidth = 1, minHeight = 1, maxWidth = Infinity, maxHeight = Infinity } = options;
  const resize = minWidth < maxWidth || minHeight < maxHeight;
  return {
    minimize: !parent && backend.supports('minimize'),
    maximize: !parent && resize && backend.supports('maximize'),
    resize,
    menu: backend.supports('windowMenu'),
  };
}

/** For desktops that leave the title bar to the app. */
export function titleBar(
  platform: PlatformWindow,
  title: () => string,
  state: ReadonlySignal<WindowState>,
  controls: ReadonlySignal<Controls>,
): View {
  const toggleMaximized = (): void => {
    if (controls.peek().maximize) platform.setMaximized(!platform.state.maximized);
  };
  const showMenu = (at: LogicalPoint): void => {
    if (controls.peek().menu) platform.showWindowMenu(at);
  };
  const buttonsWidth = (): number =>
    BUTTON + (BUTTON + BUTTON_SPACING) * (Number(controls.value.minimize) + Number(controls.value.maximize));
  const control = (
    name: Prop<string>,
    icon: Prop<IconName>,
    onPress: () => unknown,
    visible: Prop<boolean> = true,
  ): View =>
    buttonNode(
      {
        label: name,
        icon,
        labelHidden: true,
        onPress,
        visible,
        width: BUTTON,
        height: BUTTON,
        padding: 0,
        style: { radius: BUTTON / 2, fontSize: 11 },
      },
      { tabStop: () => false, keepsFocusAway: true },
    );
  const layout = rowLayout({ spacing: 8 });
  return new ContainerNode(
    { role: 'toolbar', label: 'Title bar', padding: { horizontal: 10, vertical: 7 } },
    {
      layout: () => layout,
      style: ({ window }) => ({ background: 'sidebar', color: window.active.value ? 'text' : 'textMuted' }),
      paint: (painter, { size }) =>
        painter.box({ x: 0, y: size.height - 1, width: size.width, height: 1 }, { fill: 'border' }),
      behaviours: [dragging(platform, toggleMaximized, showMenu)],
    },
    [
      // The two sides share the spare room, so the title is in the middle until the buttons push it aside.
      new ViewNode({ width: 'fill' }, {}),
      label({ text: title, maxLines: 1, style: { fontWeight: 700 } }),
      row({ spacing: BUTTON_SPACING, width: 'fill', minWidth: buttonsWidth, justify: 'end' }, [
        control(
          'Minimize',
          'minimize',
          () => platform.minimize(),
          () => controls.value.minimize,
        ),
        control(
          () => (state.value.maximized ? 'Restore' : 'Maximize'),
          () => (state.value.maximized ? 'restore' : 'maximize'),
          toggleMaximized,
          () => controls.value.maximize,
        ),
        control('Close', 'close', () => platform.requestClose()),
      ]),
    ],
  );
}

/** The move starts only once the pointer has travelled, or the second click of a double click would never arrive. */
function dragging(platform: PlatformWindow, onDoubleClick: () => void, onMenu: (at: LogicalPoint) => void): Behaviour {
  let start: LogicalPoint | undefined;
  return {
    pointer({ type, button, clickCount, position }, view) {
      if (type === 'pointerdown' && button === 'secondary')
        onMenu(toWindow(view, { ...position, width: 0, height: 0 }));
      else if (type === 'pointerdown' && button === 'primary' && clickCount === 2) onDoubleClick();
      else if (type === 'pointerdown' && button === 'primary') start = position;
      else if (type !== 'pointermove') start = undefined;
      else if (start && distanceBetween(position, start) > DRAG_SLOP) {
        start = undefined;
        platform.beginMove();
      }
      return type === 'pointerdown';
    },
  };
}

export function resizeBorder(platform: PlatformWindow): View {
  const grip = (edge: ResizeEdge): View => {
    const [across, down] = [/[ew]/.test(edge), /[ns]/.test(edge)];
    const thickness = across && down ? CORNER : GRIP;
    const pointer: Behaviour['pointer'] = ({ type, button }) => {
      if (type === 'pointerdown' && button === 'primary') platform.beginResize(edge);
      return type === 'pointerdown';
    };
    return new ViewNode(
      {
        width: across ? thickness : 'fill',
        height: down ? (edge.startsWith('n') ? GRIP : thickness) : 'fill',
        position: { x: edge.includes('e') ? '100%' : 0, y: edge.includes('s') ? '100%' : 0 },
      },
      { cursor: () => `${edge}-resize`, behaviours: [{ pointer }] },
    );
  };
  return absolute({ direction: 'ltr' }, (['n', 'e', 's', 'w', 'ne', 'nw', 'se', 'sw'] as const).map(grip));
}
