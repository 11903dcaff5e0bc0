import { watched } from '../callbacks.js';
import type { Unsubscribe } from '../emitter.js';
import { MullionError } from '../errors.js';
import { MessageFlag, MessageType, type Message } from './codec.js';
import { BusError, standardError } from './errors.js';
import { BusInterface, type Property } from './interface.js';
import { variant } from './signature.js';

type AnyInterface = Omit<BusInterface<never>, 'method' | 'property' | 'signal'>;

/** A target, with the interfaces it has now. Make one with `busObject`. */
export interface BusObject {
  readonly target: never;
  readonly interfaces: readonly AnyInterface[];
}

/** Finds the object at `path` for one call, whose caller has the unique name `sender`. */
export type FindObject = (path: string, sender: string) => BusObject | undefined;

export function busObject<Target>(target: Target, interfaces: readonly BusInterface<Target>[]): BusObject {
  return { target: target as never, interfaces };
}

interface Place {
  readonly object: BusObject | undefined;
  childNames(): string[];
}

const peer = new BusInterface<Place>('org.freedesktop.DBus.Peer').method('Ping', '', '', () => []);

const introspectable = new BusInterface<Place>('org.freedesktop.DBus.Introspectable').method(
  'Introspect',
  '',
  's',
  ({ object, childNames }) => {
    const interfaces = object ? [...object.interfaces, ...STANDARD] : [];
    const children = childNames().map((name) => `<node name="${name}"/>`);
    return [`<node>${[...interfaces.map((each) => each.toXml()), ...children].join('\n')}</node>`];
  },
);

const properties = new BusInterface<Place>('org.freedesktop.DBus.Properties')
  .method('Get', 'ss', 'v', ({ object }, [interfaceName, name]) => {
    const { signature, get } = findProperty(object!, interfaceName, name);
    return [variant(signature, watched(get(object!.target)))];
  })
  .method('GetAll', 's', 'a{sv}', ({ object }, [interfaceName]) => {
    const all = named(object!.interfaces, interfaceName).flatMap((each) => [...each.properties]);
    return [
      Object.fromEntries(
        all.map(([name, { signature, get }]) => [name, variant(signature, watched(get(object!.target)))]),
      ),
    ];
  })
  .method('Set', 'ssv', '', ({ object }, [interfaceName, name, given]) => {
    const { signature, set } = findProperty(object!, interfaceName, name);
    if (!set) throw standardError('PropertyReadOnly', `${name} cannot be set.`);
    if (given.signature !== signature) throw standardError('InvalidArgs', `${name} has type "${signature}".`);
    const result: unknown = set(object!.target, given.value as never);
    return result instanceof Promise ? result.then((): [] => []) : [];
  });

const STANDARD: readonly AnyInterface[] = [peer, introspectable, properties];

/** Answers calls to the objects that a connection exports. Every call gets a reply or an error. */
export class ExportedObjects {
  readonly #send: (message: Message) => void;
  readonly #onError: (error: unknown) => void;
  readonly #subtrees = new Map<string, FindObject>();

  constructor(send: (message: Message) => void, onError: (error: unknown) => void) {
    this.#send = send;
    this.#onError = onError;
  }

  add(root: string, find: FindObject): Unsubscribe {
    if (this.#subtrees.has(root)) throw new MullionError('invalid-state', `${root} is already exported.`);
    this.#subtrees.set(root, find);
    return () => {
      if (this.#subtrees.get(root) === find) this.#subtrees.delete(root);
    };
  }

  answer(call: Message): void {
    const reply = (message: Message): void => {
      if ((call.flags ?? 0) & MessageFlag.noReply) return;
      this.#send({ ...message, destination: call.sender, replySerial: call.serial });
    };
    const fail = (error: unknown): void => {
      if (!(error instanceof BusError)) this.#onError(error);
      // What an unexpected error says is for the app alone.
      const { errorName, message } = error instanceof BusError ? error : standardError('Failed', 'The call failed.');
      reply({ type: MessageType.error, errorName, signature: 's', body: [message] });
    };
    try {
      const { signature, result } = this.#run(call);
      const succeed = (body: unknown): void => reply({ type: MessageType.reply, signature, body: body as unknown[] });
      if (result instanceof Promise) result.then(succeed).catch(fail).catch(this.#onError);
      else succeed(result);
    } catch (error) {
      fail(error);
    }
  }

  #run(call: Message): { signature: string; result: unknown } {
    const { path = '', sender = '', interface: interfaceName = '', member = '', signature = '', body = [] } = call;
    const object = interfaceName === peer.name ? undefined : this.#find(path, sender);
    const place: Place = { object, childNames: () => this.#childNames(path) };
    const known = object ?? (interfaceName === peer.name || (member === 'Introspect' && place.childNames().length > 0));
    if (!known) throw standardError('UnknownObject', `There is no object at ${path}.`);

    const offered = named([...(object?.interfaces ?? []), ...STANDARD], interfaceName);
    const owner = offered.find(({ methods }) => methods.has(member));
    const method = owner?.methods.get(member);
    if (!owner || !method) throw standardError('UnknownMethod', `${path} has no method ${member}.`);
    if (signature !== method.takes) throw standardError('InvalidArgs', `${member} takes "${method.takes}".`);
    const target = STANDARD.includes(owner) ? place : object?.target;
    return { signature: method.returns, result: method.run(target as never, body as never) };
  }

  #find(path: string, sender: string): BusObject | undefined {
    for (let root = path; ; root = root.slice(0, root.lastIndexOf('/')) || '/') {
      const find = this.#subtrees.get(root);
      if (find || root === '/') return find?.(path, sender);
    }
  }

  #childNames(path: string): string[] {
    const prefix = path === '/' ? path : `${path}/`;
    const below = [...this.#subtrees.keys()].filter((root) => root.startsWith(prefix) && root !== path);
    return [...new Set(below.map((root) => root.slice(prefix.length).split('/')[0]!))];
  }
}

/** The interface called `name`, or all of them for a caller that names none. */
function named(interfaces: readonly AnyInterface[], name: string): readonly AnyInterface[] {
  const found = interfaces.filter((each) => name === '' || each.name === name);
  if (name && found.length === 0) throw standardError('UnknownInterface', `The object has no interface ${name}.`);
  return found;
}

function findProperty({ interfaces }: BusObject, interfaceName: string, name: string): Property<never> {
  const property = named(interfaces, interfaceName)
    .find((each) => each.properties.has(name))
    ?.properties.get(name);
  if (!property) throw standardError('UnknownProperty', `The object has no property ${name}.`);
  return property;
}
