import { MullionError } from '../../core/errors.js';
import { StoredFile } from '../storage/stored-file.js';
import { demandName } from '../validate.js';
import { checkedSecrets } from './checked.js';
import type { Secrets, SecretsFileOptions } from './contract.js';
import { deriveKey, type FileKey, fits, parseSealed, seal, unseal } from './sealed.js';

type Entries = Map<string, string>;

export function openSecretsFile(path: string, passphrase: SecretsFileOptions['passphrase'], timeout: number): Secrets {
  const file = new StoredFile(path, timeout);
  let known: string | undefined;
  let key: FileKey | undefined;

  const ask = async (): Promise<string> => {
    const answer = known ?? (typeof passphrase === 'function' ? await passphrase() : passphrase);
    demandName(answer, 'The passphrase');
    return (known = answer);
  };
  const read = async (): Promise<Entries> => {
    const bytes = await file.read();
    if (!bytes) return new Map();
    const sealed = parseSealed(bytes, path);
    if (!key?.salt.equals(sealed.salt)) key = await deriveKey(await ask(), sealed.salt);
    if (fits(key, sealed)) return unseal(sealed, key, path);
    [known, key] = [undefined, undefined];
    throw new MullionError('denied', `The passphrase does not open ${path}. Give the one that it was made with.`);
  };
  const change = async <T>(signal: AbortSignal | undefined, edit: (entries: Entries) => T): Promise<T> => {
    // Before the lock, as the app may be asking the user.
    await ask();
    return file.locked(async (locked) => {
      const entries = await read();
      const result = edit(entries);
      key ??= await deriveKey(await ask());
      signal?.throwIfAborted();
      await locked.replace(seal(entries, key), 0o600);
      return result;
    });
  };
  return checkedSecrets({
    get: async (name) => (await read()).get(name),
    list: async () => [...(await read()).keys()],
    set: (name, value, options) => change(options?.signal, (entries) => void entries.set(name, value)),
    delete: async (name, options) =>
      (await read()).has(name) && change(options?.signal, (entries) => entries.delete(name)),
    async clear(options) {
      if ((await read()).size > 0) await change(options?.signal, (entries) => entries.clear());
    },
  });
}
