import { computed, signal } from '@preact/signals-core';
import { clamp } from '../../../core/geometry.js';
import { rowLayout } from '../../layout/linear.js';
import { fillingLayout } from '../../layout/overlay.js';
import { nodeOf, ViewNode } from '../base/node.js';
import { demand } from '../base/props.js';
import type { View, ViewProps } from '../base/view.js';
import { wrapping } from '../base/wrapping.js';
import { Glide } from '../behaviours/glide.js';
import { pulling } from '../behaviours/pulling.js';
import { buttonNode, type ButtonKind } from '../controls/button.js';
import type { Icon } from '../media/icon.js';
import { offersMenu } from '../navigation/context-menu.js';

/** A button behind a row, which is also an item of its context menu. */
export interface SwipeAction {
  readonly label: string;
  readonly icon?: Icon;
  readonly kind?: ButtonKind;
  readonly onPress: () => unknown;
}

/** For `swipeActions`: the buttons that a swipe uncovers. */
export interface SwipeActionsProps extends ViewProps {
  readonly actions: readonly SwipeAction[];
}

const BUTTONS = rowLayout({ align: 'stretch' });

/** Dragging the content toward the start shows buttons. They are also its context menu, and its actions for screen readers. */
export function swipeActions(props: SwipeActionsProps, content: View): View {
  const { actions } = { ...props };
  demand(
    Array.isArray(actions) && actions.length > 0,
    'actions must be a list of one or more { label, onPress }',
    actions,
  );
  const open = signal(false);
  const glide = new Glide(() => (open.value ? 1 : 0));
  const run = (action: SwipeAction): unknown => ((open.value = false), action.onPress());
  const reach = (): number => tray.box.measure(Infinity).width;

  const tray: ViewNode = new ViewNode(
    { alignX: 'end', alignY: 'stretch', visible: computed(() => glide.value > 0 || glide.held.value !== undefined) },
    { layout: () => BUTTONS, style: () => ({ translateX: Math.round((1 - glide.value) * tray.liveSize.width) }) },
    actions.map((action: SwipeAction) =>
      buttonNode(
        { ...action, height: 'fill', style: { radius: 0 }, onPress: () => run(action) },
        { tabStop: () => false, keepsFocusAway: true },
      ),
    ),
  );
  const sheet = new ViewNode(
    {},
    { layout: () => fillingLayout, style: () => ({ translateX: -Math.round(glide.value * tray.liveSize.width) }) },
    nodeOf(content, 'The content'),
  );
  const dragging = pulling({
    axis: 'x',
    starts: (distance) => distance < 0 !== open.value,
    move(distance) {
      glide.held.value ??= Number(open.value);
      view.host?.update();
      if (tray.host) glide.held.value = clamp(Number(open.value) - distance / reach(), 0, 1);
    },
    end(distance) {
      if (distance !== 0) open.value = glide.value > (open.value ? 0.7 : 0.3);
      glide.held.value = undefined;
    },
  });
  const view: ViewNode = new ViewNode(
    { ...props, nearby: { ...props.nearby, inFront: tray } },
    {
      ...wrapping(content),
      stretches: true,
      style: () => ({ clip: true }),
      behaviours: [dragging, offersMenu(actions)],
      describe: () => ({ role: 'group', actions: actions.map(({ label }: SwipeAction) => label) }),
      perform(request) {
        const action = request.type === 'action' && actions.find(({ label }: SwipeAction) => label === request.name);
        if (action) view.guard(() => run(action));
        return Boolean(action);
      },
    },
    sheet,
  );
  return view;
}
