interface Job<Result> {
  readonly result: Promise<Result>;
  readonly controller: AbortController;
  waiters: number;
}

/** Does once what several callers ask for at the same time, and gives up when all of them have. */
export class SharedWork<Result> {
  readonly #jobs = new Map<unknown, Job<Result>>();

  async join(key: unknown, signal: AbortSignal, work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    signal.throwIfAborted();
    const job = this.#jobs.get(key) ?? this.#start(key, work);
    const leave = (): void => {
      if (--job.waiters > 0) return;
      this.#jobs.delete(key);
      job.controller.abort();
    };
    job.waiters++;
    signal.addEventListener('abort', leave);
    try {
      return await job.result;
    } finally {
      signal.removeEventListener('abort', leave);
      if (this.#jobs.get(key) === job) this.#jobs.delete(key);
    }
  }

  #start(key: unknown, work: (signal: AbortSignal) => Promise<Result>): Job<Result> {
    const controller = new AbortController();
    const job = { result: work(controller.signal), controller, waiters: 0 };
    this.#jobs.set(key, job);
    return job;
  }
}
