import type { KeyEvent } from '../../core/input.js';
import { isPlain, matchesChord, viewKeyEvent } from '../views/base/chords.js';
import type { WindowHost } from '../views/base/host.js';
import type { ViewNode } from '../views/base/node.js';
import type { ViewKeyEvent } from '../views/base/view.js';

const MODIFIER_KEYS = new Set(['Shift', 'Control', 'Alt', 'AltGraph', 'Meta', 'CapsLock', 'NumLock']);

/**
 * A key goes to the app's handlers, then to the controls from the focus outward, then to shortcuts, then to the focused
 * view's fallback bindings, and last to Tab.
 */
export function routeKey(window: WindowHost, event: KeyEvent): void {
  const { focus } = window;
  const path = (focus.current ?? focus.top).ancestry();
  const pressed = event.type === 'keydown';
  if (pressed && !event.text.trim() && !MODIFIER_KEYS.has(event.key)) focus.showsRing.value = true;
  const claim = pressed && !event.composing ? askApp(path, event) : undefined;
  if (claim === 'prevented') return;
  if (path.some((view) => offer(view, 'key', event)) || !pressed || event.composing) return;
  if ([...window.shortcutViews].some((view) => focus.reaches(view) && offer(view, 'shortcut', event))) return;
  if (claim !== 'matched' && !isReserved(window, event) && offer(path[0]!, 'fallbackKey', event)) return;
  if (event.key === 'Tab' && (isPlain(event) || event.modifiers.control)) focus.step(event.modifiers.shift ? -1 : 1);
}

/** Marks a key that the focused view is composing a character with. */
export function markComposing({ focus }: WindowHost, event: KeyEvent): KeyEvent {
  const composes = event.type === 'keydown' && focus.current?.behaviours.some((each) => each.composes?.(event));
  return composes ? { ...event, composing: true } : event;
}

function isReserved({ shortcutViews, focus }: WindowHost, event: KeyEvent): boolean {
  const reachable = [...shortcutViews].filter((view) => focus.reaches(view));
  return reachable.some(({ behaviours }) => behaviours.some((behaviour) => behaviour.reserves?.(event)));
}

function offer(view: ViewNode, handler: 'key' | 'shortcut' | 'fallbackKey', event: KeyEvent): boolean {
  return view.behaviours.some((behaviour) => view.host && !view.disabled && behaviour[handler]?.(event, view));
}

/** A handler that finds its chord with `matches` has a use for the key, even if it does not prevent the default. */
function askApp(path: readonly ViewNode[], event: KeyEvent): 'prevented' | 'matched' | undefined {
  let prevented = false;
  let matched = false;
  const offered: ViewKeyEvent = {
    ...viewKeyEvent(event),
    matches(chord) {
      const matches = matchesChord(event, chord);
      matched ||= matches;
      return matches;
    },
    preventDefault: () => void (prevented = true),
  };
  for (const view of path) {
    if (view.props.onKeyDown) view.guard(() => view.props.onKeyDown!(offered));
    if (prevented) return 'prevented';
  }
  return matched ? 'matched' : undefined;
}
