import { type ParentOptions, takeTurns } from '../calls.js';
import { demand, demandName, demandOptionalText, demandOptions } from '../validate.js';
import type { Secrets } from './contract.js';

// UTF-8 has no form for these, so they would come back as another character.
const LONE_SURROGATE = /\p{Cs}/u;

/** Checks the arguments for a store, and gives it one call at a time: writes stay in order, and prompts never pile up. */
export function checkedSecrets(store: Secrets): Secrets {
  const inTurn = takeTurns();
  const run = <T>(options: ParentOptions, task: () => Promise<T>): Promise<T> => {
    demandOptions(options, 'A call for secrets');
    return inTurn(task, options.signal);
  };
  return {
    get: (key, options = {}) => (demandKey(key), run(options, () => store.get(key, options))),
    delete: (key, options = {}) => (demandKey(key), run(options, () => store.delete(key, options))),
    list: (options = {}) => run(options, async () => [...new Set(await store.list(options))].sort()),
    clear: (options = {}) => run(options, () => store.clear(options)),
    set(key, value, options = {}) {
      demandKey(key);
      demand(typeof value === 'string', `A secret must be a string, not ${typeof value}. Encode bytes as base64.`);
      demand(!LONE_SURROGATE.test(value), 'A secret cannot contain half of a surrogate pair.');
      demandOptionalText(options?.label, 'The option "label"');
      return run(options, () => store.set(key, value, options));
    },
  };
}

function demandKey(key: string): void {
  demandName(key, "A secret's key");
  demand(!LONE_SURROGATE.test(key), "A secret's key cannot contain half of a surrogate pair.");
}
