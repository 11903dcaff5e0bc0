// Tests give Orca's speech in the words of release 43. This words it for the release that runs.
import type { Orca } from '../../src/testing/index.js';
import { toPattern } from '../../src/testing/waiting.js';

type Utterance = string | RegExp;
/** A record holds what is said from each release on, where more than the wording has changed. */
export type Speech = Utterance | Record<number, Utterance[]>;

export const releaseOf = (orca: Orca) => Number.parseInt(orca.version);

/** The value for the latest release that is not after this Orca's. */
export function byRelease<Value>(orca: Orca, values: Record<number, Value>): Value {
  const releases = Object.keys(values).map(Number);
  return values[releases.findLast((release) => release <= releaseOf(orca))!];
}

/** From which release, what in a pattern's source becomes what. */
const REWORDINGS: [number, RegExp, string][] = [
  [46, /push button/g, '(?:push )?button'],
  [46, /\\\.(\$?)$/, '(?:\\.$1|$)'],
  [47, /heading level /g, 'heading '],
  [49, /(?<!document) frame\b/g, ''],
];

export function worded(orca: Orca, ...speech: Speech[]): RegExp[] {
  const isUtterance = (each) => typeof each === 'string' || each instanceof RegExp;
  const rewordings = REWORDINGS.filter(([release]) => release <= releaseOf(orca));
  return speech
    .flatMap((each) => (isUtterance(each) ? [each] : byRelease(orca, each)))
    .map(toPattern)
    .map(({ source, flags }) => {
      const reworded = rewordings.reduce((text, [, from, to]) => text.replace(from, to), source);
      return new RegExp(reworded, flags);
    });
}

/** Waits for each in turn. */
export async function hear(orca: Orca, ...speech: Speech[]) {
  for (const pattern of worded(orca, ...speech)) await orca.waitForSpeech(pattern);
}

/** With no full stops or doubled spaces, and in the later word for a button, so that releases compare. */
export function plain(utterances: string[]): string[] {
  return utterances.map((each) => each.replace(/\.$/, '').replace(/ +/g, ' ').replace('push button', 'button'));
}
