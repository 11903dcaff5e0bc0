/** One app's `quit` listeners. `quit-signals.ts` joins those of all the apps in the process. */
import { AsyncLocalStorage } from 'node:async_hooks';
import { withDeadline } from '../../core/deadline.js';
import type { Dispatcher } from '../../core/dispatcher.js';
import type { Unsubscribe } from '../../core/emitter.js';
import type { Services } from '../../services/services.js';
import { demand } from '../views/base/props.js';
import type { QuitEvent } from './contract.js';
import { addSaver, endWithSession, removeSaver, resume, type Saver } from './quit-signals.js';

type Listener = (event: QuitEvent) => unknown;

export interface QuittingOptions {
  readonly dispatcher: Dispatcher;
  readonly services: Services;
  /** Milliseconds. */
  readonly timeout: number;
  /** The session manager is called only after this. */
  readonly firstFrame: Promise<void>;
  /** Runs before the listeners. */
  readonly prepare: () => void;
}

/** Milliseconds that the services' writes get, even when the listeners have used up the timeout. */
const LEAST_FOR_WRITES = 1000;

/** Inside a listener: what it calls to say that it has no more use for the services. */
const insideListener = new AsyncLocalStorage<() => void>();

export class Quitting implements Saver {
  readonly #options: QuittingOptions;
  readonly #entries = new Set<{ readonly listener: Listener }>();
  #saving: Promise<void> | undefined;
  /** One for each listener at work. It settles when that one does, or closes the app. */
  #uses: Promise<void>[] = [];
  #deadline = 0;
  /** There while this app is one of the process's savers. */
  #watching: AbortController | undefined;
  #state: 'open' | 'closing' | 'closed' = 'open';
  #isSessionEnding = false;

  constructor(options: QuittingOptions) {
    this.#options = options;
  }

  on(listener: Listener): Unsubscribe {
    demand(typeof listener === 'function', 'A listener for "quit" must be a function', listener);
    const entry = { listener };
    if (this.#state === 'open') this.#entries.add(entry);
    this.#update();
    return () => {
      this.#entries.delete(entry);
      this.#update();
    };
  }

  save(reason: QuitEvent['reason']): Promise<void> {
    if (this.#saving) return this.#saving;
    // Set before any listener runs, as one may remove itself or close the app.
    let finish!: () => void;
    this.#saving = new Promise((resolve) => (finish = resolve));
    void this.#callListeners(reason).then(finish);
    return this.#saving;
  }

  resume(): void {
    this.#saving = undefined;
    this.#update();
  }

  finishWrites(): Promise<void> {
    const milliseconds = Math.max(LEAST_FOR_WRITES, Math.round(this.#deadline - performance.now()));
    return this.#awaitShielded(this.#options.services.close(), milliseconds, 'the services to finish their writes');
  }

  /** The windows close, and the process then ends as it would with no listener: once nothing else holds it. */
  async displayLost(): Promise<void> {
    if (this.#entries.size === 0 || this.#saving) return;
    await this.save('display-lost');
    resume([this]);
  }

  /** Closes the services, which listeners that are still at work may need. */
  async close(): Promise<void> {
    insideListener.getStore()?.();
    if (this.#saving) await Promise.race([this.#saving, Promise.all(this.#uses)]);
    this.#entries.clear();
    this.#state = 'closing';
    await this.#options.services.close();
    this.#state = 'closed';
    this.#update();
  }

  async #callListeners(reason: QuitEvent['reason']): Promise<void> {
    const { dispatcher, timeout, prepare } = this.#options;
    this.#deadline = performance.now() + timeout;
    dispatcher.guard(prepare);
    const entries = [...this.#entries];
    const releases: (() => void)[] = [];
    this.#uses = entries.map(() => new Promise((resolve) => releases.push(resolve)));
    const calls = entries.map(async (entry, index) => {
      const release = releases[index]!;
      try {
        if (this.#entries.has(entry)) await insideListener.run(release, entry.listener, { reason });
      } catch (error) {
        dispatcher.reportError(error);
      }
      release();
    });
    await this.#awaitShielded(Promise.all(calls), timeout, 'the "quit" listeners');
  }

  /** What ends the app also ends its dialog programs and daemons. A call that fails by that must not cut `work` short. */
  async #awaitShielded(work: Promise<unknown>, milliseconds: number, waitingFor: string): Promise<void> {
    const report = (error: unknown): void => this.#options.dispatcher.reportError(error);
    process.on('uncaughtException', report);
    await withDeadline(work, { milliseconds, waitingFor }).catch(report);
    process.off('uncaughtException', report);
  }

  #update(): void {
    const isNeeded = this.#entries.size > 0 || this.#saving !== undefined || this.#state === 'closing';
    if (!isNeeded) {
      this.#watching?.abort();
      this.#watching = undefined;
      removeSaver(this);
    } else if (!this.#watching && this.#entries.size > 0) {
      this.#watching = new AbortController();
      addSaver(this);
      void this.#watchSession(this.#watching.signal);
    }
  }

  async #watchSession(signal: AbortSignal): Promise<void> {
    const { services, firstFrame } = this.#options;
    await firstFrame;
    if (signal.aborted) return;
    const onEnd = async (answer: () => Promise<void>): Promise<void> => {
      if (this.#isSessionEnding) return;
      this.#isSessionEnding = true;
      await endWithSession(async () => {
        if (this.#isSessionEnding) await answer();
        return this.#isSessionEnding;
      });
    };
    const onCancel = (): void => {
      this.#isSessionEnding = false;
    };
    await services.application.watchSessionEnd?.({ onEnd, onCancel }, signal);
  }
}
