import { MullionError } from '../errors.js';

const PREFIX = 'org.freedesktop.DBus.Error.';

type StandardError =
  'Failed' | 'InvalidArgs' | 'PropertyReadOnly' | `Unknown${'Interface' | 'Method' | 'Object' | 'Property'}`;

/** An error reply: one that a service gave us, or one that an exported method throws for its caller. */
export class BusError extends MullionError {
  override readonly name = 'BusError';
  /** Such as `org.freedesktop.DBus.Error.UnknownMethod`. */
  readonly errorName: string;

  constructor(errorName: string, message: string) {
    // NoReply is what the daemon answers for a service that ended in mid-call.
    const absent = /^org\.freedesktop\.DBus\.Error\.(ServiceUnknown|NameHasNoOwner|NoReply|Spawn\..+)$/.test(errorName);
    super(absent ? 'unavailable' : 'protocol', message);
    this.errorName = errorName;
  }
}

export function standardError(name: StandardError, message: string): BusError {
  return new BusError(PREFIX + name, message);
}

/** Whether the bus, or a sandbox's filter, has refused to pass a call on. */
export function isAccessDenied(error: unknown): boolean {
  return error instanceof BusError && error.errorName === `${PREFIX}AccessDenied`;
}
