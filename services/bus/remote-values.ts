import type { Call } from '../../core/dbus/channel.js';
import { withDeadline } from '../../core/deadline.js';
import { messageOf } from '../../core/errors.js';
import type { BusKind } from '../calls.js';
import type { Context } from '../context.js';

export type RemoteValues = Readonly<Record<string, unknown>>;

/** A dictionary that a service gives, and the signal that says when to ask again. */
export interface RemoteSource {
  readonly bus: BusKind;
  readonly read: Call<string, 'a{sv}'>;
  readonly changed: { readonly interface: string; readonly member: string; readonly arg0?: string };
}

export function propertiesOf(bus: BusKind, destination: string, path: string, name: string): RemoteSource {
  const properties = 'org.freedesktop.DBus.Properties';
  return {
    bus,
    read: { destination, path, interface: properties, member: 'GetAll', signature: 's', body: [name] },
    changed: { interface: properties, member: 'PropertiesChanged', arg0: name },
  };
}

/** Publishes the values at each change, and none while the service is away. Resolves after the first answer or failure. */
export async function followValues(
  context: Context,
  source: RemoteSource,
  publish: (values: RemoteValues) => void,
): Promise<void> {
  const { destination, path } = source.read;
  const complain = (error: unknown): void => context.log(`Cannot read ${destination}: ${messageOf(error)}`);
  const follow = async (): Promise<void> => {
    const bus = await context.bus(source.bus);
    void bus.closed.then(() => context.closing.aborted || publish({}));
    let [asked, shown] = [0, 0];
    const refresh = async (isPresent = true): Promise<void> => {
      const turn = ++asked;
      const reading = isPresent ? bus.call({ ...source.read, returns: 'a{sv}', timeout: Infinity }) : undefined;
      const [all = {}] = (await reading?.catch(complain)) ?? [];
      if (turn < shown || context.closing.aborted) return;
      shown = turn;
      publish(Object.fromEntries(Object.entries(all).map(([name, { value }]) => [name, value])));
    };
    await bus.subscribe({ sender: destination, path, ...source.changed }, () => refresh());
    let first: Promise<void> | undefined;
    // The first call starts the service if need be. One that has gone is not started again.
    await bus.watchOwner(destination, (owner) => (first ? refresh(owner !== undefined) : (first = refresh())));
    await first;
  };
  await withDeadline(follow(), { milliseconds: context.timeout, waitingFor: destination, keepAlive: false }).catch(
    complain,
  );
}
