/** Keeps a copy of something on the server. A read that a change overtakes is repeated, so old news never applies. */
export class Refresher<T> {
  readonly #read: () => Promise<T>;
  readonly #apply: (value: T) => void;
  #pending: Promise<void> | undefined;
  #stale = false;

  constructor(read: () => Promise<T>, apply: (value: T) => void) {
    this.#read = read;
    this.#apply = apply;
  }

  /** The read under way, if there is one. */
  get pending(): Promise<void> | undefined {
    return this.#pending;
  }

  refresh(): Promise<void> {
    this.#stale = true;
    return (this.#pending ??= this.#run());
  }

  async #run(): Promise<void> {
    let value: T;
    try {
      do {
        this.#stale = false;
        value = await this.#read();
      } while (this.#stale);
    } finally {
      this.#pending = undefined;
    }
    this.#apply(value);
  }
}
