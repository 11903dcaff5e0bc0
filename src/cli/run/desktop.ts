import { messageOf } from '../../../core/errors.js';
import type { Desktop } from '../../testing/desktop.js';
import { type DesktopOptions, resolveOptions } from '../../testing/options.js';
import { type Invocation, UsageError } from '../command.js';

export const DESKTOP_OPTIONS = {
  display: { choices: ['x11', 'wayland'], help: 'Xvfb or headless sway. Default: x11' },
  size: { value: 'WxH', help: 'Of the screen. Default: 1280x800' },
  scale: { value: 'FACTOR', help: 'Of the screen. Default: 1' },
  portal: { help: 'Start xdg-desktop-portal' },
  keyring: { help: 'Start gnome-keyring, unlocked' },
  notifications: { help: 'Start a notification server' },
} as const;

/** What would lead a program back to the user's own desktop, or keep it off the accessibility bus. */
const SESSION_VARIABLE =
  /^(DISPLAY|XAUTHORITY|XMODIFIERS|(SWAY|I3)SOCK|SESSION_MANAGER|NO_AT_BRIDGE|GTK_A11Y|GDK_(BACKEND|SCALE)|QT_QPA_PLATFORM|\w+_IM_MODULE|XDG_(CURRENT_DESKTOP|SESSION_\w+|ACTIVATION_TOKEN)|(WAYLAND|DBUS|AT_SPI|IBUS|DESKTOP|GNOME|KDE)_\w+)$/;

export function desktopOptionsFrom(options: Invocation<typeof DESKTOP_OPTIONS>['options']): DesktopOptions {
  const { display, portal, keyring, notifications, size = '1280x800', scale = '1' } = options;
  const sides = /^(\d+)[x×](\d+)$/.exec(size);
  if (!sides) throw new UsageError(`--size is such as 1280x800, not "${size}".`);
  if (Number.isNaN(Number(scale))) throw new UsageError(`--scale is a number, not "${scale}".`);
  const screen = { size: { width: Number(sides[1]), height: Number(sides[2]) }, scale: Number(scale) };
  try {
    return resolveOptions({ display, portal, keyring, notifications, ...screen });
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

/** The user's variables, with the private desktop in place of their own. */
export function environmentFor(desktop: Desktop): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([name]) => !SESSION_VARIABLE.test(name));
  return { ...Object.fromEntries(kept), ...desktop.ownedEnv };
}
