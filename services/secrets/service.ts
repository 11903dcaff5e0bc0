import type { ParentOptions } from '../calls.js';
import type { Context } from '../context.js';
import { firstPresent } from '../fallback.js';
import { checkedSecrets } from './checked.js';
import type { Secrets } from './contract.js';
import { KEYRING, Keyring } from './keyring.js';

export function createSecrets(context: Context): Secrets {
  const application = context.id;
  const visit = <T>(options: ParentOptions | undefined, task: (keyring: Keyring) => Promise<T>): Promise<T> =>
    firstPresent('Cannot reach a keyring. Start gnome-keyring, KWallet or KeePassXC, or use createSecretsFile.', [
      async () => {
        const keyring = new Keyring(context, await context.reach(KEYRING, options?.signal), options ?? {});
        return task(keyring).finally(() => keyring.leave());
      },
    ]);
  // Other software files items under an application's id too. Those with no key are not ours to list or clear.
  const entries = async (keyring: Keyring): Promise<{ item: string; key: string }[]> => {
    const items = await keyring.find({ application });
    const all = await Promise.all(items.map((item) => keyring.attributesOf(item)));
    return all.flatMap(({ key }, index) => (key === undefined ? [] : { item: items[index]!, key }));
  };

  return checkedSecrets({
    get: (key, options) =>
      visit(options, async (keyring) => {
        const [item] = await keyring.find({ application, key });
        return item === undefined ? undefined : keyring.read(item);
      }),
    set: (key, value, options) =>
      visit(options, async (keyring) => {
        // An item stays in the collection that the user has moved it to, so no stale twin is left there.
        const items = await keyring.find({ application, key });
        for (const item of items) await keyring.write(item, value);
        if (items.length === 0)
          await keyring.create(options?.label ?? `${context.name}: ${key}`, { application, key }, value);
      }),
    delete: (key, options) =>
      visit(options, async (keyring) => {
        const items = await keyring.find({ application, key });
        for (const item of items) await keyring.remove(item);
        return items.length > 0;
      }),
    list: (options) => visit(options, async (keyring) => (await entries(keyring)).map(({ key }) => key)),
    clear: (options) =>
      visit(options, async (keyring) => {
        for (const { item } of await entries(keyring)) await keyring.remove(item);
      }),
  });
}
