import { MissingLibraryError } from '../native/ffi.js';

/** The kind of a failure. Branch on this, and not on the message. */
export type MullionErrorCode =
  /** An argument, prop or environment variable has a value that cannot work. */
  | 'invalid-argument'
  /** The object is closed, or is in a state that does not allow the call. */
  | 'invalid-state'
  /** The backend or desktop cannot do this at all. */
  | 'unsupported'
  /** A display, bus or service could not be reached. */
  | 'unavailable'
  /** The other process did not answer within the deadline. */
  | 'timeout'
  /** No backend could start. The message lists each one tried, and why it failed. */
  | 'no-backend'
  | 'display-lost'
  | 'missing-library'
  | 'missing-program'
  | 'missing-font'
  /** The other process answered with an error, or with something the protocol does not allow. */
  | 'protocol'
  /** The user dismissed a prompt that the call could not do without. */
  | 'cancelled'
  /** A passphrase is wrong, or the desktop's policy forbids the call. */
  | 'denied'
  /** A stored file cannot be understood. */
  | 'damaged'
  /** The operating system refused a resource. */
  | 'system';

/** Every failure of Mullion. The `code` is stable; the message names the cause and the remedy. */
export class MullionError extends Error {
  override readonly name: string = 'MullionError';
  readonly code: MullionErrorCode;

  constructor(code: MullionErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Gives a failure from a lower layer its public form. `code` is for failures that have none of their own. */
export function toMullionError(error: unknown, code: MullionErrorCode): MullionError {
  if (error instanceof MullionError) return error;
  return new MullionError(error instanceof MissingLibraryError ? 'missing-library' : code, messageOf(error), {
    cause: error,
  });
}
