import type { KeyEvent } from '../../../core/input.js';
import { isPlain } from '../base/chords.js';
import type { ViewNode } from '../base/node.js';
import type { Behaviour } from '../base/spec.js';

export type Axis = 'horizontal' | 'vertical' | 'both';

/** 1 for an arrow key that means "next" along the axis, -1 for "previous", and 0 for any other key. */
export function arrowStep({ key }: KeyEvent, axis: Axis, rtl: boolean): -1 | 0 | 1 {
  if (axis !== 'horizontal' && (key === 'ArrowDown' || key === 'ArrowUp')) return key === 'ArrowDown' ? 1 : -1;
  if (axis !== 'vertical' && (key === 'ArrowRight' || key === 'ArrowLeft'))
    return (key === 'ArrowRight') === rtl ? -1 : 1;
  return 0;
}

/** The index that an arrow, Home or End leads to, passing over what cannot be used. Undefined for any other key. */
export function indexAfterKey(
  event: KeyEvent,
  { axis, rtl, wraps }: { readonly axis: Axis; readonly rtl: boolean; readonly wraps: boolean },
  from: number,
  count: number,
  usable: (index: number) => boolean,
): number | undefined {
  const edge = event.key === 'Home' ? 1 : event.key === 'End' ? -1 : 0;
  const step = edge || arrowStep(event, axis, rtl);
  if (!step) return undefined;
  let index = edge || from < 0 ? (step > 0 ? -1 : count) : from;
  for (let tried = 0; tried < count; tried++) {
    index = wraps ? (index + step + count) % count : index + step;
    if (index < 0 || index >= count) break;
    if (usable(index)) return index;
  }
  return from;
}

/** For a group that is one Tab stop: the arrows move the focus among its controls. */
export function roving(axis: Axis, onMove?: (item: ViewNode) => void): Behaviour {
  return {
    key(event, group) {
      if (event.type !== 'keydown' || !isPlain(event)) return false;
      const { focus } = group.window;
      const items = controlsIn(group);
      const from = items.indexOf(focus.current!);
      if (from < 0) return false;
      const to = indexAfterKey(
        event,
        { axis, rtl: group.rtl, wraps: true },
        from,
        items.length,
        (index) => !items[index]!.disabled,
      );
      if (to === undefined) return false;
      onMove?.(items[to]!);
      focus.moveTo(items[to]!, 'keyboard');
      return true;
    },
  };
}

function controlsIn(view: ViewNode): ViewNode[] {
  return view.shown.flatMap((child) => (child.spec.focusable ? child : controlsIn(child)));
}
