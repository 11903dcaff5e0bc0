import { messageOf, MullionError } from '../core/errors.js';

/** There is nobody to ask, so nothing has been done and another way may be tried. */
export class AbsentError extends MullionError {
  constructor(message: string) {
    super('unavailable', message);
  }
}

// A portal with no backend for an interface does not have that interface.
const NOBODY =
  /^org\.freedesktop\.DBus\.Error\.(ServiceUnknown|NameHasNoOwner|Spawn\..+|Unknown(Method|Interface|Object))$/;

export function errorNameOf(error: unknown): string {
  return (error as { errorName?: string } | undefined)?.errorName ?? '';
}

export function isAbsent(error: unknown): boolean {
  return error instanceof AbsentError || NOBODY.test(errorNameOf(error));
}

/** The result of the first way that is there. One that is there and fails ends the search: it may have half acted. */
export async function firstPresent<T>(failure: string, ways: readonly (() => Promise<T>)[]): Promise<T> {
  const reasons: string[] = [];
  for (const way of ways) {
    try {
      return await way();
    } catch (error) {
      if (!isAbsent(error)) throw error;
      reasons.push(messageOf(error));
    }
  }
  throw new AbsentError([failure, ...new Set(reasons)].join('\n  '));
}
