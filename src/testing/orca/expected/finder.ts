import { inspect } from 'node:util';
import { MullionError } from '../../../../core/errors.js';
import { describeExpected, toPattern } from '../../waiting.js';
import type { VoicedUtterance } from '../record.js';
import { findControl, MOST_UTTERANCES, type SpokenControl } from './control.js';
import { SPOKEN_ROLES } from './phrases.js';

/** Part of an utterance, a pattern for one, or a control in whatever words this release of Orca has for it. */
export type ExpectedSpeech = string | RegExp | SpokenControl;

export interface SpeechFinder {
  readonly description: string;
  /** The utterances from `start` on that say it, if they do. */
  at(speech: readonly VoicedUtterance[], start: number): readonly VoicedUtterance[] | undefined;
}

const isBoolean = (value: unknown): boolean => typeof value === 'boolean';
const isText = (value: unknown): boolean => typeof value === 'string' && value.trim() !== '';

const PARTS: Readonly<Record<keyof SpokenControl, (value: unknown) => boolean>> = {
  role: (value) => SPOKEN_ROLES.some((role) => role === value),
  name: (value) => isText(value) || value instanceof RegExp,
  checked: (value) => isBoolean(value) || value === 'mixed',
  pressed: isBoolean,
  selected: isBoolean,
  expanded: isBoolean,
  disabled: (value) => value === true,
  level: Number.isInteger,
  value: (value) => isText(value) || Number.isFinite(value),
};

export function speechFinder(expected: ExpectedSpeech, release: number): SpeechFinder {
  if (!isControl(expected)) {
    const pattern = toPattern(expected);
    return {
      description: describeExpected(expected),
      at: (speech, start) => (pattern.test(speech[start]!.text) ? [speech[start]!] : undefined),
    };
  }
  assertSpeakable(expected);
  return {
    description: inspect(expected, { breakLength: Infinity }),
    at(speech, start) {
      const together = speech.slice(start, start + MOST_UTTERANCES).filter(({ turn }) => turn === speech[start]!.turn);
      const texts = together.map(({ text }) => text);
      const length = findControl(expected, texts, release);
      return length ? together.slice(0, length) : undefined;
    },
  };
}

function isControl(expected: ExpectedSpeech): expected is SpokenControl {
  return typeof expected === 'object' && expected !== null && !(expected instanceof RegExp) && !Array.isArray(expected);
}

/** A part that cannot be heard must not be passed over, or the assertion would pass without it. */
function assertSpeakable(control: SpokenControl): void {
  const parts = Object.entries(control).filter(([, value]) => value !== undefined);
  const known = Object.keys(PARTS).join(', ');
  if (parts.length === 0) refuse(`Describe the control by at least one of: ${known}.`);
  for (const [part, value] of parts) {
    if (!Object.hasOwn(PARTS, part)) refuse(`A spoken control has no "${part}". Use: ${known}.`);
    if (PARTS[part as keyof SpokenControl](value)) continue;
    const remedy = part === 'role' ? ` Leave the role out, or use: ${SPOKEN_ROLES.join(', ')}.` : '';
    refuse(`Orca does not say ${part}: ${inspect(value)}.${remedy}`);
  }
}

function refuse(message: string): never {
  throw new MullionError('invalid-argument', message);
}
