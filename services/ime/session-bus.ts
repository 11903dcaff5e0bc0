import { sessionBusAddress } from '../../core/dbus/address.js';
import type { Environment } from '../environment.js';

/** None where there is no session bus, which for an input method is no error. */
export function sessionAddresses(env: Environment): string[] {
  return env.DBUS_SESSION_BUS_ADDRESS || env.XDG_RUNTIME_DIR ? [sessionBusAddress(env)] : [];
}
