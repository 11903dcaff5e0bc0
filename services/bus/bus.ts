import type { Call } from '../../core/dbus/channel.js';
import type { BusConnection, OutgoingSignal } from '../../core/dbus/connection.js';
import type { BusInterface } from '../../core/dbus/interface.js';
import type { Values } from '../../core/dbus/signature.js';
import type { SignalMatch } from '../../core/dbus/subscriptions.js';
import type { Unsubscribe } from '../../core/emitter.js';
import type { BusKind } from '../calls.js';
import type { Context } from '../context.js';

/** A D-Bus method call. `signature` gives the types of `body`, and `returns` those of the reply. */
export type BusCall<In extends string, Out extends string> = Omit<Call<In, Out>, 'keepAlive'>;

/** A D-Bus connection, opened on first use. Signatures give the types of values. Only a pending call keeps the process running. */
export interface Bus {
  /** Rejects with a `BusError` for an error reply. Only a reply from the destination's owner counts. */
  call<In extends string = '', Out extends string = ''>(call: BusCall<In, Out>): Promise<Values<Out>>;
  emit<Signature extends string>(signal: OutgoingSignal<Signature>): Promise<void>;
  /** Resolves once the bus is passing the signal on. */
  subscribe<Signature extends string = ''>(
    match: SignalMatch<Signature>,
    listener: (values: Values<Signature>) => unknown,
  ): Promise<Unsubscribe>;
  /** Tells `listener` who owns `name` before this resolves, and again at each change. */
  watchOwner(name: string, listener: (owner: string | undefined) => unknown): Promise<Unsubscribe>;
  /** Serves `target` at `path`, with Properties and Introspectable. */
  exportObject<Target>(path: string, target: Target, interfaces: readonly BusInterface<Target>[]): Promise<Unsubscribe>;
  /** Whether the name was free, or ours already. */
  requestName(name: string): Promise<boolean>;
}

export function createBus(context: Context, kind: BusKind): Bus {
  const use = <T>(task: (bus: BusConnection) => T | Promise<T>): Promise<T> =>
    context.run(async () => task(await context.bus(kind)));
  return {
    call: (call) => context.run(() => context.call(call, kind)),
    emit: (signal) => use((bus) => bus.emit(signal)),
    subscribe: (match, listener) => use((bus) => bus.subscribe(match, (values) => listener(values))),
    watchOwner: (name, listener) => use((bus) => bus.watchOwner(name, listener)),
    requestName: (name) => use((bus) => bus.requestName(name)),
    exportObject: (path, target, interfaces) =>
      use(async (bus) => {
        const object = (await import('../../core/dbus/objects.js')).busObject(target, interfaces);
        return bus.exportSubtree(path, (at) => (at === path ? object : undefined));
      }),
  };
}
