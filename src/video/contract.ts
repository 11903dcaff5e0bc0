import type { ReadonlySignal, Signal } from '@preact/signals-core';
import type { MullionError } from '../../core/errors.js';

/** One picture of a video, in rows from the top. Leave its bytes alone until a newer frame has replaced it. */
export interface RawFrame {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array | Uint8ClampedArray;
  /** The bytes of a pixel. Alpha is not premultiplied. Default: `rgba`. */
  readonly format?: 'rgba' | 'bgra' | 'rgb';
  /** Bytes from the start of one row to the start of the next. Default: no gap between rows. */
  readonly stride?: number;
}

/** `ended` can play again. After `failed`, the player's `error` says why. */
export type PlayerState = 'paused' | 'playing' | 'ended' | 'failed' | 'closed';

/** For `openPlayer`: the first values of the player's settings. */
export interface PlayerOptions {
  /** Default: false. */
  readonly loop?: boolean;
  /** From 0 to 1, the default. */
  readonly volume?: number;
  /** Default: false. */
  readonly muted?: boolean;
  /** Gives up opening. */
  readonly signal?: AbortSignal;
  /** Receives whatever a subscriber of the player's signals throws. Default: print it to standard error. */
  readonly onError?: (error: unknown) => void;
}

/** Times are seconds. It keeps the process running only while it plays. */
export interface Player {
  /** The latest picture, for a `video` view. Undefined when there is only sound. */
  readonly frame: ReadonlySignal<RawFrame | undefined>;
  readonly state: ReadonlySignal<PlayerState>;
  readonly position: ReadonlySignal<number>;
  /** Undefined while it is not known, as for a live stream. */
  readonly duration: ReadonlySignal<number | undefined>;
  /** Why the state is `failed`. */
  readonly error: ReadonlySignal<MullionError | undefined>;
  readonly loop: Signal<boolean>;
  readonly volume: Signal<number>;
  readonly muted: Signal<boolean>;
  /** After the end, it starts again. */
  play(): Promise<void>;
  pause(): Promise<void>;
  /** Resolves once `frame` is the one at that time. Of several that wait their turn, only the last is made. */
  seek(seconds: number): Promise<void>;
  close(): Promise<void>;
}
