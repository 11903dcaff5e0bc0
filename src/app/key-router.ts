import type { KeyEvent } from '../../core/input.js';
import { isPlain, viewKeyEvent } from '../views/base/chords.js';
import type { WindowHost } from '../views/base/host.js';
import type { ViewNode } from '../views/base/node.js';
import type { ViewKeyEvent } from '../views/base/view.js';

const MODIFIER_KEYS = new Set(['Shift', 'Control', 'Alt', 'AltGraph', 'Meta', 'CapsLock', 'NumLock']);

/** A key goes to the app's handlers, then to the controls from the focus outward, then to shortcuts, and last to Tab. */
export function routeKey(window: WindowHost, event: KeyEvent): void {
  const { focus } = window;
  const path = (focus.current ?? focus.top).ancestry();
  const pressed = event.type === 'keydown';
  if (pressed && !event.text.trim() && !MODIFIER_KEYS.has(event.key)) focus.showsRing.value = true;
  if (pressed && !event.composing && prevented(path, event)) return;
  if (path.some((view) => offer(view, 'key', event)) || !pressed || event.composing) return;
  if ([...window.shortcutViews].some((view) => focus.reaches(view) && offer(view, 'shortcut', event))) return;
  if (event.key === 'Tab' && (isPlain(event) || event.modifiers.control)) focus.step(event.modifiers.shift ? -1 : 1);
}

function offer(view: ViewNode, handler: 'key' | 'shortcut', event: KeyEvent): boolean {
  return view.behaviours.some((behaviour) => view.host && !view.disabled && behaviour[handler]?.(event, view));
}

function prevented(path: readonly ViewNode[], event: KeyEvent): boolean {
  let stopped = false;
  const offered: ViewKeyEvent = { ...viewKeyEvent(event), preventDefault: () => void (stopped = true) };
  return path.some((view) => {
    if (view.props.onKeyDown) view.guard(() => view.props.onKeyDown!(offered));
    return stopped;
  });
}
