import { computed, signal } from '@preact/signals-core';
import { clamp } from '../../../core/geometry.js';
import { overlayLayout } from '../../layout/overlay.js';
import { matchesChord } from '../base/chords.js';
import { when } from '../base/fragments.js';
import { ViewNode } from '../base/node.js';
import { demand } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import type { View, ViewProps } from '../base/view.js';
import { wrapping } from '../base/wrapping.js';
import { Glide } from '../behaviours/glide.js';
import { pulling } from '../behaviours/pulling.js';
import { spinner } from '../controls/progress.js';
import { icon } from '../media/icon.js';

/** For `pullToRefresh`: what a pull, F5 or Control+R does. */
export interface PullToRefreshProps extends ViewProps {
  /** A spinner shows until the promise that it may return has settled. */
  readonly onRefresh: () => unknown;
}

const CENTRED = overlayLayout('center', 'center');
const [BADGE, RESTS_AT, PULL] = [36, 12, 96];

/** Refreshes when its content is pulled down from the top, and on F5 and Control+R. */
export function pullToRefresh(props: PullToRefreshProps, content: View): View {
  demand(typeof props?.onRefresh === 'function', 'onRefresh must be a function', props?.onRefresh);
  const busy = signal(false);
  const glide = new Glide(() => Number(busy.value));
  const refresh = (): boolean => {
    if (busy.value) return true;
    busy.value = true;
    view.window.announce('Refreshing');
    view.guard(async () => {
      try {
        await props.onRefresh();
      } finally {
        busy.value = false;
      }
    });
    return true;
  };
  const dragging = pulling({
    axis: 'y',
    starts: (distance) => distance > 0 && !busy.value && !isScrolledDown(view),
    move: (distance) => (glide.held.value = clamp(distance / PULL, 0, 1.3)),
    end(distance) {
      if (distance >= PULL) refresh();
      glide.held.value = undefined;
    },
  });
  const keys: Behaviour = {
    key: (event) =>
      event.type === 'keydown' && (matchesChord(event, 'F5') || matchesChord(event, 'Control+R')) && refresh(),
  };
  const badge = new ViewNode(
    { width: BADGE, height: BADGE, alignX: 'center', visible: computed(() => glide.value > 0 || busy.value) },
    {
      layout: () => CENTRED,
      style: () => ({
        background: 'popup',
        border: 'border',
        radius: BADGE / 2,
        color: glide.value >= 1 ? 'link' : 'textMuted',
        translateY: Math.round(glide.value * (BADGE + RESTS_AT)) - BADGE,
      }),
    },
    when(
      busy,
      () => spinner({ label: 'Refreshing' }),
      () => icon({ icon: 'refresh' }),
    ),
  );
  const view: ViewNode = new ViewNode(
    { ...props, nearby: { ...props.nearby, inFront: badge } },
    {
      ...wrapping(content),
      stretches: true,
      style: () => ({ clip: true }),
      behaviours: [dragging, keys],
      describe: () => ({ role: 'group', actions: ['Refresh'], busy: busy.value || undefined }),
      perform: ({ type }) => type === 'action' && refresh(),
    },
    content,
  );
  return view;
}

function isScrolledDown(view: ViewNode): boolean {
  return view.spec.scrolledDown?.() ?? view.shown.some(isScrolledDown);
}
