/** A cache that forgets what was used least recently once the entries' total cost passes `capacity`. */
export class LruCache<Value> {
  readonly #entries = new Map<string, { value: Value; cost: number }>();
  readonly #capacity: number;
  readonly #costOf: (value: Value, key: string) => number;
  #cost = 0;

  constructor(capacity: number, costOf: (value: Value, key: string) => number = () => 1) {
    this.#capacity = capacity;
    this.#costOf = costOf;
  }

  get cost(): number {
    return this.#cost;
  }

  get(key: string): Value | undefined {
    const known = this.#entries.get(key);
    if (!known) return undefined;
    this.#entries.delete(key);
    this.#entries.set(key, known);
    return known.value;
  }

  set(key: string, value: Value): void {
    this.delete(key);
    const cost = this.#costOf(value, key);
    if (cost > this.#capacity) return;
    this.#entries.set(key, { value, cost });
    this.#cost += cost;
    for (const oldKey of this.#entries.keys()) {
      if (this.#cost <= this.#capacity) break;
      this.delete(oldKey);
    }
  }

  delete(key: string): void {
    this.#cost -= this.#entries.get(key)?.cost ?? 0;
    this.#entries.delete(key);
  }

  obtain(key: string, create: () => Value): Value {
    const known = this.get(key);
    if (known !== undefined || this.#entries.has(key)) return known as Value;
    const value = create();
    this.set(key, value);
    return value;
  }
}
