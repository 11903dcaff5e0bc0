/** One pending call from `Clock.startTimer`. */
export interface ClockTimer {
  cancel(): void;
}

/** Time, as a dispatcher sees it. */
export interface Clock {
  /** Milliseconds since an arbitrary start. Never goes back. */
  now(): number;
  startTimer(delay: number, keepAlive: boolean, onDue: () => void): ClockTimer;
}

export const systemClock: Clock = {
  now: () => performance.now(),
  startTimer(delay, keepAlive, onDue) {
    const timer = setTimeout(onDue, delay);
    if (!keepAlive) timer.unref();
    return { cancel: () => clearTimeout(timer) };
  },
};

/** A clock that stands still until it is told to move. */
export class FakeClock implements Clock {
  #now = 0;
  readonly #timers = new Set<{ due: number; onDue: () => void }>();

  now(): number {
    return this.#now;
  }

  get pendingTimers(): number {
    return this.#timers.size;
  }

  startTimer(delay: number, _keepAlive: boolean, onDue: () => void): ClockTimer {
    // Like Node's timers, it takes at least 1 ms. Otherwise one that starts itself again would hold the clock still.
    const timer = { due: this.#now + Math.max(1, delay), onDue };
    this.#timers.add(timer);
    return { cancel: () => void this.#timers.delete(timer) };
  }

  /** Moves to the first timer due by `limit` and fires it. With none, moves to `limit` and returns false. */
  stepToward(limit: number): boolean {
    const [next] = [...this.#timers].filter(({ due }) => due <= limit).sort((a, b) => a.due - b.due);
    this.#now = Math.max(this.#now, next?.due ?? limit);
    if (!next) return false;
    this.#timers.delete(next);
    next.onDue();
    return true;
  }
}
