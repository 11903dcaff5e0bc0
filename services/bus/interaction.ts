import type { BusConnection } from '../../core/dbus/connection.js';
import type { Values } from '../../core/dbus/signature.js';
import type { SignalMatch } from '../../core/dbus/subscriptions.js';
import { withDeadline } from '../../core/deadline.js';
import type { Unsubscribe } from '../../core/emitter.js';
import { MullionError } from '../../core/errors.js';
import { untilAborted } from '../calls.js';
import type { Context } from '../context.js';
import { errorNameOf } from '../fallback.js';

const FIRST_PAUSE = 50;

export interface Interaction<Signature extends string> {
  /** The signal that ends it. Its path and interface are also those of the `cancel` method. */
  readonly end: SignalMatch<Signature> & { readonly path: string };
  readonly cancel?: string;
  readonly signal: AbortSignal | undefined;
  /** Makes the call with no deadline, so that even a late answer is seen and can be withdrawn. */
  start(): Promise<unknown>;
}

/**
 * Something that a service shows to the user, such as a portal's request or a keyring's prompt. The call that starts
 * it has a deadline. Its end has none, but the wait stops when the service or the bus goes.
 */
export async function interact<Signature extends string>(
  context: Context,
  bus: BusConnection,
  { end, cancel, signal, start }: Interaction<Signature>,
): Promise<Values<Signature>> {
  let finish!: (values: Values<Signature>) => void;
  let fail!: (reason: unknown) => void;
  const ended = new Promise<Values<Signature>>((resolve, reject) => ([finish, fail] = [resolve, reject]));
  ended.catch(() => {});
  void bus.closed.then(fail);

  let owner: string | undefined;
  const onOwner = (next: string | undefined): void => {
    if (owner) fail(new MullionError('unavailable', `${end.sender} ended before the user had answered. Try again.`));
    owner = next;
  };
  // Subscribe first: the end can come before the reply to the call.
  const listening: Promise<Unsubscribe>[] = [bus.watchOwner(end.sender, onOwner), bus.subscribe(end, finish)];
  const withdraw = (pause = FIRST_PAUSE): void => {
    if (!cancel) return;
    const target = { destination: owner ?? end.sender, path: end.path, interface: end.interface };
    bus.call({ ...target, member: cancel, autoStart: false }).catch((error: unknown) => {
      // A portal refuses until its backend has put the dialog up.
      if (errorNameOf(error) && pause < context.timeout) setTimeout(withdraw, pause, pause * 2).unref();
    });
  };
  const forget = context.onClose(() => withdraw());
  let started: Promise<unknown> | undefined;
  try {
    await untilAborted(Promise.all(listening), signal);
    const deadline = { milliseconds: context.timeout, waitingFor: end.sender, keepAlive: false };
    await untilAborted(withDeadline((started = start()), deadline), signal);
    return await untilAborted(ended, signal);
  } catch (error) {
    // Also after a timeout, so that a service that wakes shows nothing that nobody waits for.
    started?.then(
      () => withdraw(),
      () => {},
    );
    throw error;
  } finally {
    forget();
    for (const subscription of listening) subscription.then((stop) => stop(), fail);
  }
}
