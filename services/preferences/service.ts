import { join } from 'node:path';
import { watchingCallbacks } from '../../core/callbacks.js';
import type { Context } from '../context.js';
import { baseFolder } from '../environment.js';
import type { StoredFile } from '../storage/stored-file.js';
import { demand, isRecord } from '../validate.js';
import type { Json, Preferences, PreferenceSchema, PreferenceStore } from './contract.js';
import { copyJson } from './values.js';

export function createPreferences(context: Context): Preferences {
  // Views of one file share its queue.
  const files = new Map<string, StoredFile>();
  let loading: Promise<typeof import('./store.js')> | undefined;
  const open = <Values>(schema?: PreferenceSchema<Values>): PreferenceStore<Values> => {
    let store: PreferenceStore<Values> | undefined;
    // Every call of every view waits for the same promise, so none overtakes another on its way to the queue.
    const use = <T>(task: (opened: PreferenceStore<Values>) => Promise<T>): Promise<T> =>
      context.run(async () => {
        const { openStore } = await (loading ??= import('./store.js'));
        const folder = join(baseFolder(context.env, schema?.folder ?? 'config'), context.id);
        const path = join(folder, `${schema?.name ?? 'preferences'}.json`);
        return task((store ??= openStore(context, files, path, schema as never) as unknown as PreferenceStore<Values>));
      });
    return {
      get: (key) => use((opened) => opened.get(key)),
      getAll: () => use((opened) => opened.getAll()),
      async set(key, value) {
        // Now, as the caller may go on to change it.
        const copy = copyJson(value, key) as typeof value;
        await use((opened) => opened.set(key, copy));
      },
      update: (key, change) => use((opened) => opened.update(key, watchingCallbacks({ change }, 'change').change)),
      delete: (key) => use((opened) => opened.delete(key)),
    };
  };
  return {
    ...open<Record<string, Json | undefined>>(),
    define(schema) {
      demand(isRecord(schema) && isRecord(schema.defaults), 'A preference schema needs an object of "defaults".');
      const { name = 'preferences', folder = 'config', version = 1 } = schema;
      demand(/^\w[\w.-]{0,99}$/.test(name), `"${name}" cannot name a preferences file. Use letters, digits, - and _.`);
      demand(['config', 'state'].includes(folder), `Preferences go in "config" or "state", not "${folder}".`);
      demand(Number.isInteger(version) && version >= 1, `A version is a whole number from 1, not ${version}.`);
      const validate =
        schema.validate && watchingCallbacks(schema.validate, ...(Object.keys(schema.validate) as never[]));
      return open({ ...watchingCallbacks(schema, 'migrate'), validate });
    },
  };
}
