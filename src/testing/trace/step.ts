import type { Action } from './actions.js';
import type { Piece } from './typing.js';

/** One action or failed wait, with nothing hidden yet. */
export interface Step {
  readonly call: string;
  /** Undefined for a wait, whose `call` is its whole title. */
  readonly args?: readonly string[];
  readonly typing?: Action['typing'];
  readonly pieces: readonly Piece[];
  /** Milliseconds since the desktop started. */
  readonly start: number;
  duration: number;
  outcome: 'running' | 'passed' | 'failed';
  error?: string;
  /** From 1, once it is in the trace. */
  number?: number;
  /** Where its speech starts among all utterances. */
  speechStart: number;
  /** Set when the next step is left out. Otherwise it ends where that of the next step starts. */
  speechEnd?: number;
  echo?: Echo;
  /** How the step left the desktop. */
  scene?: Scene;
}

/** The utterances among which Orca may echo what a step typed. */
export interface Echo {
  readonly pieces: readonly Piece[];
  readonly start: number;
  /** Undefined until Orca has caught up. */
  end?: number;
}

/** The screen and the tree at one moment. Each part comes when it is ready, or never. */
export interface Scene {
  /** As from `Date.now()`. */
  time: number;
  picture?: Picture;
  /** Whether the picture was dropped to keep the trace small. */
  isDropped?: boolean;
  lines?: readonly string[];
  /** The names and texts that show. */
  words?: string;
  /** Why there are no `lines`. */
  noTree: string;
  /** Whether a password is known to show. */
  showsPassword: boolean;
  /** Whether one may show, for all that could be read. */
  isDoubtful: boolean;
}

export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly scale: number;
  readonly png: Buffer;
}
