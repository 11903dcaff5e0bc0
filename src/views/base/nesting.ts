import { MullionError } from '../../../core/errors.js';
import { type Nameable, naming } from './naming.js';

/** Layout recurses, and Node's stack holds about twice as many levels. */
const DEEPEST = 256;

export function placedTwice(): MullionError {
  return new MullionError('invalid-argument', 'A view can be in one place only. Remove it first, or make another.');
}

export function insideItself(): MullionError {
  return new MullionError('invalid-argument', 'A view cannot be inside itself.');
}

/** `ancestry` starts with the parent of `children`. */
export function checkNesting(ancestry: readonly Nameable[], children: readonly Nameable[]): void {
  const outer = children.find((child) => ancestry.includes(child));
  if (outer) throw naming(outer, insideItself());
  if (ancestry.length < DEEPEST) return;
  throw new MullionError('invalid-argument', `Views can be nested ${DEEPEST} deep. Make the tree flatter.`);
}
