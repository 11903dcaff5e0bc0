/**
 * Decides whether typed text may be shown. A program handles a key some time after it is sent, and the focus may move
 * meanwhile, so the focus alone proves nothing. Text is shown only on evidence that it is no password:
 *
 * 1. It has turned up in a plain field.
 * 2. No password field was there, and the keys went to something whose kind is known.
 */
import type { Reading } from './reading.js';
import { DISTINCT_LENGTH } from './secrets.js';

export type Verdict = 'plain' | 'password' | 'unknown';

export interface Evidence {
  readonly before: Reading | undefined;
  readonly after: Reading | undefined;
  /** Whether no other action lies between the starts of the two readings. */
  readonly isAdjacent: boolean;
  /** Whether the first reading was complete before the text was typed. */
  readonly wasOnTime: boolean;
  /** Whether the second reading was complete before the next action began. */
  readonly isOnTime: boolean;
  /** Whether the second reading follows a `fill` that succeeded, and so has seen its field take the focus. */
  readonly isFilled: boolean;
}

export function judge(text: string, evidence: Evidence): Verdict {
  const { before, after, isAdjacent, wasOnTime, isOnTime, isFilled } = evidence;
  const hadPasswordFocus = before?.focus?.kind === 'password';
  if (!after) return hadPasswordFocus ? 'password' : 'unknown';
  const isNearPassword = after.hasPasswordField || Boolean(before?.hasPasswordField);
  const isExact = isAdjacent && isOnTime;
  const cannotBeChance = text.length >= DISTINCT_LENGTH || (before && (isExact || !isNearPassword));
  if (cannotBeChance && hasTurnedUp(text, before, after)) return 'plain';

  const { focus } = after;
  if (focus?.kind === 'password') return 'password';
  if (isFilled && isOnTime && focus?.kind === 'field') {
    if (!isNearPassword || after.fields.get(focus.id) === text) return 'plain';
  }
  if (hadPasswordFocus) return 'password';
  if (!isAdjacent || !before?.focus) return 'unknown';
  if (text === ' ' && before.focus.kind === 'control') return 'plain';
  if (isNearPassword || !focus) return 'unknown';
  const staysInField = wasOnTime && focus.kind === 'field' && focus.id === before.focus.id;
  return staysInField || text.length === 1 ? 'plain' : 'unknown';
}

function hasTurnedUp(text: string, before: Reading | undefined, after: Reading): boolean {
  const timesIn = (content = ''): number => content.split(text).length - 1;
  return [...after.fields].some(([id, content]) => timesIn(content) > timesIn(before?.fields.get(id)));
}
