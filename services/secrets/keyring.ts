import { isUtf8 } from 'node:buffer';
import type { Call } from '../../core/dbus/channel.js';
import type { BusConnection } from '../../core/dbus/connection.js';
import { type Value, type Values, variant } from '../../core/dbus/signature.js';
import { MullionError } from '../../core/errors.js';
import { interact } from '../bus/interaction.js';
import type { ParentOptions } from '../calls.js';
import type { Context } from '../context.js';
import { parentHandle, x11WindowOf } from '../parent.js';
import { ALGORITHM, type SessionCipher, startKeyExchange } from './session-cipher.js';

export const KEYRING = 'org.freedesktop.secrets';

const ROOT = '/org/freedesktop/secrets';
const PREFIX = 'org.freedesktop.Secret.';
/** The path that stands for no prompt, or no collection. */
const NONE = '/';

type Attributes = Readonly<Record<string, string>>;
type Request<In extends string, Out extends string> = Pick<Call<In, Out>, 'signature' | 'body' | 'returns' | 'timeout'>;

/** One visit to the Secret Service. Nothing is kept between visits, so the daemon may restart at any time. */
export class Keyring {
  readonly #context: Context;
  readonly #bus: BusConnection;
  readonly #options: ParentOptions;
  #session: { path: string; cipher: SessionCipher } | undefined;

  constructor(context: Context, bus: BusConnection, options: ParentOptions) {
    this.#context = context;
    this.#bus = bus;
    this.#options = options;
  }

  /** The items with these attributes, unlocked. */
  async find(attributes: Attributes): Promise<string[]> {
    const request = { signature: 'a{ss}', returns: 'aoao' } as const;
    const [open, locked] = await this.#call(ROOT, 'Service.SearchItems', { ...request, body: [attributes] });
    if (locked.length > 0) await this.#unlock(locked);
    return [...open, ...locked];
  }

  async attributesOf(item: string): Promise<Attributes> {
    const [{ value, signature }] = await this.#bus.call({
      destination: KEYRING,
      path: item,
      interface: 'org.freedesktop.DBus.Properties',
      member: 'Get',
      signature: 'ss',
      body: [`${PREFIX}Item`, 'Attributes'],
      returns: 'v',
      signal: this.#options.signal,
    });
    return signature === 'a{ss}' ? (value as Attributes) : {};
  }

  async read(item: string): Promise<string> {
    const { path, cipher } = await this.#openSession();
    const request = { signature: 'o', returns: '(oayays)' } as const;
    const [[, iv, encrypted]] = await this.#call(item, 'Item.GetSecret', { ...request, body: [path] });
    const bytes = cipher.decrypt(iv, encrypted);
    if (isUtf8(bytes)) return bytes.toString();
    throw new MullionError(
      'damaged',
      'Another program has stored bytes that are not text under this key. Set it again.',
    );
  }

  async write(item: string, value: string): Promise<void> {
    await this.#call(item, 'Item.SetSecret', { signature: '(oayays)', body: [await this.#seal(value)] });
  }

  async create(label: string, attributes: Attributes, value: string): Promise<void> {
    const collection = await this.#defaultCollection();
    await this.#unlock([collection]);
    const properties = {
      [`${PREFIX}Item.Label`]: variant('s', label),
      [`${PREFIX}Item.Attributes`]: variant('a{ss}', attributes),
    };
    const [, prompt] = await this.#call(collection, 'Collection.CreateItem', {
      signature: 'a{sv}(oayays)b',
      body: [properties, await this.#seal(value), true /* replace */],
      returns: 'oo',
    });
    await this.#prompt(prompt);
  }

  async remove(item: string): Promise<void> {
    const [prompt] = await this.#call(item, 'Item.Delete', { returns: 'o' });
    await this.#prompt(prompt);
  }

  leave(): void {
    if (!this.#session) return;
    const session = { destination: KEYRING, path: this.#session.path, interface: `${PREFIX}Session` };
    this.#bus.call({ ...session, member: 'Close', autoStart: false }).catch(() => {});
  }

  async #defaultCollection(): Promise<string> {
    const [known] = await this.#call(ROOT, 'Service.ReadAlias', { signature: 's', body: ['default'], returns: 'o' });
    if (known !== NONE) return known;
    const [made, prompt] = await this.#call(ROOT, 'Service.CreateCollection', {
      signature: 'a{sv}s',
      body: [{ [`${PREFIX}Collection.Label`]: variant('s', 'Default keyring') }, 'default'],
      returns: 'oo',
    });
    return made === NONE ? String(await this.#prompt(prompt)) : made;
  }

  async #unlock(objects: readonly string[]): Promise<void> {
    const [open, prompt] = await this.#call(ROOT, 'Service.Unlock', {
      signature: 'ao',
      body: [objects],
      returns: 'aoo',
    });
    const opened = await this.#prompt(prompt);
    if (open.length === 0 && Array.isArray(opened) && opened.length === 0) throw cancelled();
  }

  /** Gives the result of the prompt, if there is one to show. */
  async #prompt(path: string): Promise<unknown> {
    if (path === NONE) return undefined;
    const window = x11WindowOf(await parentHandle(this.#context, this.#options)) ?? '';
    const { signal } = this.#options;
    const [dismissed, result] = await interact(this.#context, this.#bus, {
      end: { sender: KEYRING, path, interface: `${PREFIX}Prompt`, member: 'Completed', signature: 'bv' },
      // No way to cancel: Prompt.Dismiss crashes gnome-keyring 42, so an aborted prompt is left to the user.
      signal: AbortSignal.any([this.#context.leaving, ...(signal ? [signal] : [])]),
      start: () => this.#call(path, 'Prompt.Prompt', { signature: 's', body: [window], timeout: Infinity }),
    });
    if (dismissed) throw cancelled();
    return result.value;
  }

  async #seal(value: string): Promise<Value<'(oayays)'>> {
    const { path, cipher } = await this.#openSession();
    return [path, ...cipher.encrypt(Buffer.from(value)), 'text/plain'];
  }

  async #openSession(): Promise<{ path: string; cipher: SessionCipher }> {
    if (this.#session) return this.#session;
    const exchange = startKeyExchange();
    const [theirs, path] = await this.#call(ROOT, 'Service.OpenSession', {
      signature: 'sv',
      body: [ALGORITHM, variant('ay', exchange.publicKey)],
      returns: 'vo',
    });
    return (this.#session = { path, cipher: exchange.finish(theirs.value) });
  }

  #call<In extends string = '', Out extends string = ''>(
    path: string,
    method: `${string}.${string}`,
    request: Request<In, Out>,
  ): Promise<Values<Out>> {
    const [kind, member = ''] = method.split('.');
    const { signal } = this.#options;
    return this.#bus.call({ destination: KEYRING, path, interface: PREFIX + kind, member, signal, ...request });
  }
}

function cancelled(): MullionError {
  return new MullionError('cancelled', "The keyring's prompt was dismissed. Try again, and unlock it.");
}
