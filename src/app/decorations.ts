import type { ReadonlySignal } from '@preact/signals-core';
import type { PlatformWindow, ResizeEdge, WindowState } from '../../backends/contract.js';
import type { LogicalPoint } from '../../core/geometry.js';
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

const GRIP = 5;
const CORNER = 14;
const DRAG_SLOP = 4;
const BUTTONS_WIDTH = 102;

/** For desktops that leave the title bar to the app. */
export function titleBar(platform: PlatformWindow, title: () => string, state: ReadonlySignal<WindowState>): View {
  const toggleMaximized = (): void => platform.setMaximized(!platform.state.maximized);
  const control = (name: Prop<string>, icon: Prop<IconName>, onPress: () => unknown): View =>
    buttonNode(
      {
        label: name,
        icon,
        labelHidden: true,
        onPress,
        width: 26,
        height: 26,
        padding: 0,
        style: { radius: 13, fontSize: 11 },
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
      behaviours: [dragging(platform, toggleMaximized)],
    },
    [
      // As wide as the buttons, so that the title is in the middle.
      new ViewNode({}, { measure: (maxWidth) => ({ width: Math.min(maxWidth, BUTTONS_WIDTH), height: 0 }) }),
      label({ text: title, width: 'fill', align: 'center', maxLines: 1, style: { fontWeight: 700 } }),
      row({ spacing: 12 }, [
        control('Minimize', 'minimize', () => platform.minimize()),
        control(
          () => (state.value.maximized ? 'Restore' : 'Maximize'),
          () => (state.value.maximized ? 'restore' : 'maximize'),
          toggleMaximized,
        ),
        control('Close', 'close', () => platform.requestClose()),
      ]),
    ],
  );
}

/** The move starts only once the pointer has travelled, or the second click of a double click would never arrive. */
function dragging(platform: PlatformWindow, onDoubleClick: () => void): Behaviour {
  let start: LogicalPoint | undefined;
  return {
    pointer({ type, button, clickCount, position }, view) {
      if (type === 'pointerdown' && button === 'secondary')
        platform.showWindowMenu(toWindow(view, { ...position, width: 0, height: 0 }));
      else if (type === 'pointerdown' && button === 'primary' && clickCount === 2) onDoubleClick();
      else if (type === 'pointerdown' && button === 'primary') start = position;
      else if (type !== 'pointermove') start = undefined;
      else if (start && Math.hypot(position.x - start.x, position.y - start.y) > DRAG_SLOP) {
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
