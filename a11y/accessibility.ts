import { MullionError } from '../core/errors.js';
import { debugLog } from '../core/log.js';
import type { Presence } from './atspi/presence.js';
import type { Accessibility, AccessibilityOptions } from './contract.js';
import { Scene } from './scene.js';

/** Returns at once. D-Bus is loaded and connected when the dispatcher is next idle. */
export function createAccessibility(options: AccessibilityOptions): Accessibility {
  const { name, dispatcher, env = process.env, after } = options;
  const scene = new Scene(name);
  let presence: Presence | undefined;
  let closed = false;

  const start = async (): Promise<void> => {
    await after;
    const { Presence } = await import('./atspi/presence.js');
    if (!closed) presence = new Presence(scene, dispatcher, env);
  };
  const switchedOff = Boolean(env.NO_AT_BRIDGE) && env.NO_AT_BRIDGE !== '0';
  if (switchedOff) debugLog('a11y')('off: NO_AT_BRIDGE is set');
  const starting = switchedOff ? undefined : dispatcher.addIdle(start);

  return {
    get active() {
      return presence?.bridge?.active ?? false;
    },
    addWindow: (window) => scene.addWindow(window),
    removeWindow: (window) => scene.removeWindow(window),
    invalidate: (node) => scene.invalidate(node),
    setFocus(node) {
      scene.setFocus(node);
      if (!node) presence?.bridge?.keyboardLost();
    },
    reportKey: (event, options) => presence?.bridge?.reportKey(event, options?.secret ?? false) ?? false,
    announce(text, { politeness = 'polite' } = {}) {
      if (typeof text !== 'string')
        throw new MullionError('invalid-argument', `Announce a string, not ${typeof text}.`);
      if (text.trim()) scene.onAnnounce?.(text, politeness);
    },
    close() {
      closed = true;
      starting?.remove();
      presence?.close();
    },
  };
}
