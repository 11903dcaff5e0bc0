import { GestureRecognizer } from '../../../core/gesture-recognizer.js';
import type {
  GestureEvent,
  LongPressEvent,
  PanEvent,
  PinchEvent,
  SwipeEvent,
  TapEvent,
} from '../../../core/gestures.js';
import type { InputEvent } from '../../../core/input.js';
import { ViewNode } from '../base/node.js';
import type { Behaviour } from '../base/spec.js';
import type { View, ViewProps } from '../base/view.js';
import { wrapping } from '../base/wrapping.js';

/** Positions are in the area's own coordinates. */
export interface GestureAreaProps extends ViewProps {
  readonly onTap?: (event: TapEvent) => unknown;
  readonly onLongPress?: (event: LongPressEvent) => unknown;
  readonly onPan?: (event: PanEvent) => unknown;
  readonly onPinch?: (event: PinchEvent) => unknown;
  readonly onSwipe?: (event: SwipeEvent) => unknown;
}

const HANDLERS = { tap: 'onTap', longpress: 'onLongPress', pan: 'onPan', pinch: 'onPinch', swipe: 'onSwipe' } as const;

/** Recognises gestures of fingers, the mouse and the touchpad over its content. Offer a way by keyboard too. */
export function gestureArea(props: GestureAreaProps, content: View): View {
  let recognizer: GestureRecognizer;
  const deliver = (event: GestureEvent, view: ViewNode): void =>
    view.guard(() => props[HANDLERS[event.type]]?.(event as never));
  const behaviour: Behaviour = {
    mount(view) {
      recognizer = new GestureRecognizer(view.window.dispatcher, (event) => deliver(event, view));
      return () => recognizer.cancel();
    },
    touch: (event) => recognizer.handle(event),
    touchpadPinch: deliver,
    pointer(event) {
      if (event.button !== 'primary' || event.type === 'wheel') return false;
      if (event.type === 'pointercancel') recognizer.cancel();
      else recognizer.handle(event as InputEvent);
      return true;
    },
  };
  return new ViewNode(props, { ...wrapping(content), behaviours: [behaviour] }, content);
}
