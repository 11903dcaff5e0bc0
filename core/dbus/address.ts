import { MullionError } from '../errors.js';

/** The session bus's address. There is no autolaunch: a program with no bus must not start one. */
export function sessionBusAddress(env: NodeJS.ProcessEnv = process.env): string {
  if (env.DBUS_SESSION_BUS_ADDRESS) return env.DBUS_SESSION_BUS_ADDRESS;
  if (env.XDG_RUNTIME_DIR) return `unix:path=${encodeURIComponent(`${env.XDG_RUNTIME_DIR}/bus`)}`;
  throw new MullionError(
    'unavailable',
    'There is no session bus. Set DBUS_SESSION_BUS_ADDRESS, or run the program under dbus-run-session.',
  );
}

export function systemBusAddress(env: NodeJS.ProcessEnv = process.env): string {
  return env.DBUS_SYSTEM_BUS_ADDRESS || 'unix:path=/var/run/dbus/system_bus_socket';
}

/** The socket of one entry of an address, whose entries are separated by semicolons. An abstract name starts with NUL. */
export function socketPathOf(entry: string): { path: string } | { failure: string } {
  const [, key, value] = /^unix:(?:.*,)?(path|abstract)=([^,]+)/s.exec(entry) ?? [];
  if (!value) return { failure: 'only unix:path= and unix:abstract= addresses are supported' };
  try {
    return { path: (key === 'abstract' ? '\0' : '') + decodeURIComponent(value) };
  } catch {
    return { failure: 'its % escapes are not UTF-8' };
  }
}
