import { MullionError } from '../../../../core/errors.js';

/** How long a field that changes what is typed, or a list that stays open, is given to do otherwise. */
export const GRACE_MILLISECONDS = 2000;

export function refuse(message: string): never {
  throw new MullionError('invalid-argument', message);
}
