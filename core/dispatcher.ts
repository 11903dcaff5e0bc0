/**
 * A GLib-style main context on Node's own loop.
 *
 * 1. A source becomes ready: at once (idle), when its time comes, when its descriptor or inbox has something.
 * 2. That schedules one turn with `setImmediate`. With nothing ready, nothing is scheduled.
 * 3. A turn runs the ready sources of the most urgent priority only, oldest first.
 * 4. Node then runs its promises, timers and I/O, so fresh input can overtake a waiting layout or paint.
 * 5. But not for ever. Once a source has sat out `PATIENCE` turns, the next turns go down the priorities until it has
 *    run. So a flood of input is still laid out, and then painted.
 */
import type { MessagePort } from 'node:worker_threads';
import type { Readiness } from '../native/poll.js';
import { isThenable, rejectionsTo, safeSink, withWatcher, type ErrorSink } from './callbacks.js';
import { systemClock, type Clock } from './clock.js';
import { watchDescriptor } from './descriptor-watch.js';
import { MullionError } from './errors.js';
import { faultOf, LastingFaults } from './faults.js';

export type { ErrorSink, Readiness };

/** A lower number runs first. Any number in between works too; the scale is GLib's. */
export const Priority = { input: -100, default: 0, layout: 110, paint: 120, idle: 200 } as const;

/** A callback that a dispatcher holds, until it is done or removed. */
export interface Source {
  /** Stops the source. Its callback is not called again, even if it was ready. */
  remove(): void;
}

/** The watch on a file descriptor that `addDescriptor` gives. */
export interface DescriptorSource extends Source {
  setKeepAlive(keepAlive: boolean): void;
}

/** A way for another thread to send messages to a dispatcher. */
export interface Inbox extends Source {
  /** Transfer this to a worker, which calls `postMessage` on it. The inbox ends when the port closes. */
  readonly port: MessagePort;
}

/** Of two sources that are ready, the one with the lower `priority` runs first. See `Priority`. */
export interface SourceOptions {
  readonly priority?: number;
}

/** For `addIdle`: how urgent the callback is, and whether it repeats. */
export interface IdleOptions extends SourceOptions {
  /** Run again and again until removed. Default: once. */
  readonly repeat?: boolean;
}

/** For `addTimeout`: whether it repeats, and whether the process waits for it. */
export interface TimeoutOptions extends IdleOptions {
  /** Whether waiting keeps the process running. Default: true. */
  readonly keepAlive?: boolean;
}

/** For `addDescriptor`: what to wait for. */
export interface DescriptorOptions extends SourceOptions {
  /** Default: true, unless `writable` is set. */
  readonly readable?: boolean;
  readonly writable?: boolean;
  /** Whether waiting keeps the process running. Default: true. */
  readonly keepAlive?: boolean;
}

/** Where a dispatcher sends errors, and the clock that it runs on. */
export interface DispatcherOptions {
  /** Receives whatever a callback throws or rejects with. Default: print it to standard error. */
  readonly onError?: ErrorSink;
  readonly clock?: Clock;
}

interface Task {
  readonly priority: number;
  run(): unknown;
}

// The longest delay Node's timers take; past it they fire at once.
const MAX_DELAY = 2 ** 31 - 1;

const PATIENCE = 32;

/** Runs idle, timer, descriptor and message callbacks on Node's own loop, the most urgent first. */
export class Dispatcher {
  /** @internal */
  readonly faults = new LastingFaults();
  readonly #clock: Clock;
  readonly #onError: ErrorSink;
  /** Each with the turn at which it became ready. */
  readonly #ready = new Map<Task, number>();
  #turn = 0;
  /** The priority that ran last. */
  #served = -Infinity;
  #turnScheduled = false;

  constructor({ clock = systemClock, onError = console.error }: DispatcherOptions = {}) {
    this.#clock = clock;
    this.#onError = safeSink(onError);
  }

  /** Milliseconds on this dispatcher's clock. */
  now(): number {
    return this.#clock.now();
  }

  /** Whether any source is ready to run. */
  get busy(): boolean {
    return this.#ready.size > 0;
  }

  /** Runs `callback` once nothing more urgent is ready. The default priority is `Priority.idle`. */
  addIdle(callback: () => unknown, { priority = Priority.idle, repeat = false }: IdleOptions = {}): Source {
    const task = createTask(priority, () => {
      if (repeat) this.#wake(task);
      return callback();
    });
    this.#wake(task);
    return { remove: () => void this.#ready.delete(task) };
  }

  /** Runs `callback` after `delay` milliseconds. A repeating timeout that falls behind does not catch up. */
  addTimeout(delay: number, callback: () => unknown, options: TimeoutOptions = {}): Source {
    const { priority = Priority.default, repeat = false, keepAlive = true } = options;
    if (!(typeof delay === 'number' && delay >= 0 && delay <= MAX_DELAY)) {
      throw new MullionError('invalid-argument', `A timeout must be from 0 to ${MAX_DELAY} ms, not ${delay}.`);
    }
    const task = createTask(priority, () => {
      if (repeat) timer = this.#clock.startTimer(delay, keepAlive, wake);
      return callback();
    });
    const wake = (): void => this.#wake(task);
    let timer = this.#clock.startTimer(delay, keepAlive, wake);
    return {
      remove: () => {
        timer.cancel();
        this.#ready.delete(task);
      },
    };
  }

  /**
   * Runs `callback` for as long as `fd` is ready, and makes `fd` non-blocking. Remove the source on a hang-up, and
   * before closing the descriptor.
   */
  addDescriptor(
    fd: number,
    callback: (readiness: Readiness) => unknown,
    options: DescriptorOptions = {},
  ): DescriptorSource {
    const { priority = Priority.default, writable = false, readable = !writable, keepAlive = true } = options;
    let latest: Readiness;
    const task = createTask(priority, () => callback(latest));
    const onReady = (readiness: Readiness): void => {
      latest = readiness;
      this.#wake(task);
    };
    const watch = watchDescriptor(fd, { readable, writable, keepAlive, onReady });
    return {
      setKeepAlive: watch.setKeepAlive,
      remove: () => {
        watch.stop();
        this.#ready.delete(task);
      },
    };
  }

  /** Runs `callback` on this thread, in order, for each message that another thread posts to the inbox's port. */
  addInbox<T>(callback: (message: T) => unknown, { priority = Priority.default }: SourceOptions = {}): Inbox {
    const messages: T[] = [];
    let removed = false;
    const task = createTask(priority, () => {
      for (const message of messages.splice(0)) if (!removed) this.guard(() => callback(message));
    });
    const { port1: receiver, port2: port } = new MessageChannel();
    receiver.on('message', (message: T) => {
      messages.push(message);
      this.#wake(task);
    });
    receiver.on('messageerror', (error) => this.reportError(error));
    return {
      port,
      remove: () => {
        removed = true;
        this.#ready.delete(task);
        receiver.close();
      },
    };
  }

  /** Runs `callback` now, and sends what it throws or rejects with to the error sink. */
  guard(callback: () => unknown): void {
    try {
      const result = withWatcher(this.#watchValue, callback);
      if (isThenable(result)) Promise.resolve(result).catch(this.#reportUnlessLasting);
    } catch (error) {
      this.#reportUnlessLasting(error);
    }
  }

  reportError(error: unknown): void {
    this.#onError(error);
  }

  readonly #reportUnlessLasting = (error: unknown): void => {
    if (!this.faults.has(faultOf(error))) this.reportError(error);
  };

  /** A function that gives a value is called many times over, such as once for each row that is sorted. */
  readonly #watchValue = rejectionsTo((error) => {
    this.#reportUnlessLasting(error);
    const fault = faultOf(error);
    this.faults.hold(fault);
    setImmediate(() => this.faults.release(fault));
  });

  #wake(task: Task): void {
    if (!this.#ready.has(task)) this.#ready.set(task, this.#turn);
    this.#scheduleTurn();
  }

  #scheduleTurn(): void {
    if (this.#turnScheduled) return;
    this.#turnScheduled = true;
    setImmediate(() => this.#runTurn());
  }

  #runTurn(): void {
    this.#turn++;
    const overdue = [...this.#ready].some(
      ([{ priority }, since]) => priority > this.#served && this.#turn - since > PATIENCE,
    );
    const candidates = [...this.#ready.keys()].filter(({ priority }) => !overdue || priority > this.#served);
    this.#served = candidates.reduce((urgent, { priority }) => Math.min(urgent, priority), Infinity);
    for (const task of candidates.filter(({ priority }) => priority === this.#served)) {
      if (this.#ready.delete(task)) this.guard(task.run);
    }
    this.#turnScheduled = false;
    if (this.busy) this.#scheduleTurn();
  }
}

function createTask(priority: number, run: () => unknown): Task {
  if (!Number.isFinite(priority)) {
    throw new MullionError('invalid-argument', `A priority must be a number such as Priority.idle, not ${priority}.`);
  }
  return { priority, run };
}
