import type { Unsubscribe } from '../emitter.js';
import { DAEMON, type Channel } from './channel.js';
import { MessageFlag, MessageType, type Message } from './codec.js';
import { BusError } from './errors.js';
import type { Values } from './signature.js';

/** Which D-Bus signals a subscription gets. */
export interface SignalMatch<Signature extends string> {
  /** Only this name's current owner is heard. */
  readonly sender: string;
  /** Default: any. */
  readonly path?: string;
  readonly interface: string;
  readonly member: string;
  /** A signal with another signature is ignored. Without it, the values are not read. */
  readonly signature?: Signature;
  /** What the first value must be. */
  readonly arg0?: string;
}

export type OwnerListener = (owner: string | undefined) => unknown;

interface Subscription {
  readonly match: SignalMatch<string>;
  readonly listener: (values: never, path: string) => unknown;
}

interface WatchedName {
  owner: string | undefined;
  isKnown: boolean;
  readonly listeners: Set<{ listener?: OwnerListener }>;
  readonly ready: Promise<Unsubscribe>;
}

/** Signals and name owners. They belong together, since a signal counts only from its name's owner. */
export class Subscriptions {
  readonly #channel: Channel;
  readonly #guard: (callback: () => unknown) => void;
  readonly #subscriptions = new Set<Subscription>();
  readonly #names = new Map<string, WatchedName>();

  constructor(channel: Channel, guard: (callback: () => unknown) => void) {
    this.#channel = channel;
    this.#guard = guard;
  }

  ownerOf(name: string): string | undefined {
    return ownsItself(name) ? name : this.#names.get(name)?.owner;
  }

  knowsOwnerOf(name: string): boolean {
    return ownsItself(name) || this.#names.get(name)?.isKnown === true;
  }

  async subscribe<Signature extends string = ''>(
    match: SignalMatch<Signature>,
    listener: (values: Values<Signature>, path: string) => unknown,
  ): Promise<Unsubscribe> {
    const stopWatching = ownsItself(match.sender) ? undefined : await this.watchOwner(match.sender, () => {});
    const subscription = { match, listener };
    const body: [string] = [formatRule(match)];
    const forget = (): void => {
      this.#subscriptions.delete(subscription);
      stopWatching?.();
    };
    this.#subscriptions.add(subscription);
    try {
      await this.#channel.call({ ...DAEMON, member: 'AddMatch', signature: 's', body });
    } catch (error) {
      forget();
      throw error;
    }
    return () => {
      if (!this.#subscriptions.has(subscription)) return;
      forget();
      const flags = MessageFlag.noReply;
      this.#channel.send({ ...DAEMON, type: MessageType.call, flags, member: 'RemoveMatch', signature: 's', body });
    };
  }

  async watchOwner(name: string, listener: OwnerListener): Promise<Unsubscribe> {
    const watched = this.#names.get(name) ?? this.#startWatching(name);
    const entry: { listener?: OwnerListener } = {};
    watched.listeners.add(entry);
    const unsubscribe = await watched.ready;
    entry.listener = listener;
    this.#guard(() => listener(watched.owner));
    return () => {
      if (!watched.listeners.delete(entry) || watched.listeners.size > 0) return;
      this.#names.delete(name);
      unsubscribe();
    };
  }

  deliver(signal: Message): void {
    const { signature = '', body = [] } = signal;
    for (const { match, listener } of this.#subscriptions) {
      const matches =
        signal.member === match.member &&
        signal.interface === match.interface &&
        signal.sender === this.ownerOf(match.sender) &&
        signal.path === (match.path ?? signal.path) &&
        signature === (match.signature ?? signature) &&
        body[0] === (match.arg0 ?? body[0]);
      if (matches) this.#guard(() => listener(body as never, signal.path ?? ''));
    }
  }

  #startWatching(name: string): WatchedName {
    let changed = false;
    const onChange = ([, , owner]: Values<'sss'>): void => {
      changed = true;
      watched.owner = owner || undefined;
      for (const { listener } of watched.listeners) this.#guard(() => listener?.(watched.owner));
    };
    const start = async (): Promise<Unsubscribe> => {
      let unsubscribe: Unsubscribe | undefined;
      try {
        const match = { ...DAEMON, sender: DAEMON.destination, member: 'NameOwnerChanged', arg0: name };
        unsubscribe = await this.subscribe({ ...match, signature: 'sss' }, onChange);
        const owner = await this.#fetchOwner(name);
        // A signal may have overtaken the reply's promise, and is never the older of the two.
        if (!changed) watched.owner = owner;
        watched.isKnown = true;
        return unsubscribe;
      } catch (error) {
        unsubscribe?.();
        this.#names.delete(name);
        throw error;
      }
    };
    const watched: WatchedName = { owner: undefined, isKnown: false, listeners: new Set(), ready: start() };
    this.#names.set(name, watched);
    return watched;
  }

  async #fetchOwner(name: string): Promise<string | undefined> {
    try {
      return (
        await this.#channel.call({ ...DAEMON, member: 'GetNameOwner', signature: 's', body: [name], returns: 's' })
      )[0];
    } catch (error) {
      if (error instanceof BusError && error.code === 'unavailable') return undefined;
      throw error;
    }
  }
}

function ownsItself(name: string): boolean {
  return name.startsWith(':') || name === DAEMON.destination;
}

function formatRule({ sender, path, interface: name, member, arg0 }: SignalMatch<string>): string {
  return Object.entries({ type: 'signal', sender, path, interface: name, member, arg0 })
    .flatMap(([key, value]) => (value === undefined ? [] : `${key}='${value.replaceAll("'", "'\\''")}'`))
    .join(',');
}
