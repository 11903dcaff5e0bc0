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

  obtain(key: string, create: () => Value): Value {
    const known = this.#entries.get(key);
    if (known) {
      this.#entries.delete(key);
      this.#entries.set(key, known);
      return known.value;
    }
    const value = create();
    const cost = this.#costOf(value, key);
    if (cost > this.#capacity) return value;
    this.#entries.set(key, { value, cost });
    this.#cost += cost;
    for (const [oldKey, old] of this.#entries) {
      if (this.#cost <= this.#capacity) break;
      this.#entries.delete(oldKey);
      this.#cost -= old.cost;
    }
    return value;
  }
}
