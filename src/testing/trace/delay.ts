/** How long a scene may hold up the next action. It takes less where the program answers sooner. */
import type { Action } from './actions.js';
import { piecesOf } from './typing.js';

export interface PastInput {
  readonly action: Action;
  readonly end: number;
}

/** Milliseconds. */
export const LONG_DELAY = 1500;
const SHORT_DELAY = 120;
/** Inputs that are further apart make no gesture together. */
const GESTURE_TIME = 600;

export function delayBefore(action: Action, last: PastInput | undefined): number {
  const followsInput = action.isInput && last && performance.now() - last.end < GESTURE_TIME;
  return followsInput && mayBeOneGesture(last.action, action) ? SHORT_DELAY : LONG_DELAY;
}

/** Such as a double click, a double press, a held key, or letters that search a list. */
function mayBeOneGesture(first: Action, second: Action): boolean {
  const isTap = ({ call }: Action): boolean => call === 'keyboard.press' || call === 'keyboard.type';
  if (!isTap(first) || !isTap(second)) return true;
  if (first.args.at(-1) === second.args[0]) return true;
  return piecesOf(first).at(-1)?.text !== undefined && piecesOf(second)[0]?.text !== undefined;
}
