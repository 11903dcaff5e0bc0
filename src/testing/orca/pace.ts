/**
 * Holds input back until Orca has dealt with what came before. Orca explains an event by the latest key and by the
 * program's present state, and drops an event that a newer one has overtaken. So when it lags, it says something else.
 *
 * 1. Call the registry, every program, and the registry again. What they had sent before is then with Orca.
 * 2. Wait until Orca has worked off its queue.
 * 3. If it has heard of a key meanwhile, start again: a program handles a key only after Orca's verdict on it.
 */
import { withDeadline } from '../../../core/deadline.js';
import type { AtspiClient } from '../atspi/client.js';
import type { Orca } from './orca.js';

/** Milliseconds. A test may stop a program or a bus on purpose, and type all the same. */
const PATIENCE = { program: 3000, orca: 15_000 };
/** A held key repeats without end. */
const MOST_ROUNDS = 8;

export class OrcaPace {
  readonly #client: () => Promise<AtspiClient>;
  /** Those that are late with an answer are not asked again until they give it. */
  readonly #late = new Set<string | Orca>();
  #lastKey: number | undefined;

  constructor(client: () => Promise<AtspiClient>) {
    this.#client = client;
  }

  /** Never rejects: whatever has gone wrong, the next wait of the test tells more. */
  async keepUp(orca: Orca): Promise<void> {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      await this.#callPrograms();
      const before = this.#lastKey;
      this.#lastKey = await this.#ask(orca, PATIENCE.orca, () => orca.catchUp({}));
      orca.isBehind = this.#late.size > 0;
      if (this.#lastKey === undefined || this.#lastKey === before) return;
    }
  }

  async #callPrograms(): Promise<void> {
    const list = (): ReturnType<AtspiClient['applications']> => this.#client().then((client) => client.applications());
    const programs = (await this.#ask('registry', PATIENCE.program, list)) ?? [];
    await Promise.all(
      programs.map((program) =>
        this.#ask(program[0], PATIENCE.program, async () => (await this.#client()).get(program, 'Accessible.Name')),
      ),
    );
    await this.#ask('registry', PATIENCE.program, list);
  }

  async #ask<T>(who: string | Orca, milliseconds: number, question: () => Promise<T>): Promise<T | undefined> {
    if (this.#late.has(who)) return undefined;
    const answer = question().catch(() => undefined);
    return withDeadline(answer, { milliseconds, waitingFor: 'an answer' }).catch(() => {
      this.#late.add(who);
      void answer.then(() => this.#late.delete(who));
      return undefined;
    });
  }
}
