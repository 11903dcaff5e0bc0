/**
 * Hears from the desktop that the session ends.
 *
 * 1. The desktop asks whether it may end. The answer is always yes, and the user can still cancel after it.
 * 2. It says that it is ending. GNOME's session manager then waits up to ten seconds for an answer. The portal does not.
 *
 * A desktop with neither just closes the display or sends SIGTERM, as logind does, and the app hears of those itself.
 */
import type { BusConnection } from '../../core/dbus/connection.js';
import { variant } from '../../core/dbus/signature.js';
import { messageOf } from '../../core/errors.js';
import type { Context } from '../context.js';
import { detectSandbox } from '../environment.js';
import { firstPresent } from '../fallback.js';
import { PORTAL } from '../portal/address.js';
import type { SessionListener } from './contract.js';

const GNOME = 'org.gnome.SessionManager';
const GNOME_CLIENT = 'org.gnome.SessionManager.ClientPrivate';
const INHIBIT = 'org.freedesktop.portal.Inhibit';
const SESSION_STATE = { running: 1, queryEnd: 2, ending: 3 };
/** Milliseconds. The process is about to end, and that counts as an answer too. */
const ANSWER_TIMEOUT = 500;

interface Watch {
  readonly context: Context;
  readonly bus: BusConnection;
  readonly listener: SessionListener;
  readonly complain: (error: unknown) => void;
}

/** Never rejects. The connection is its own, as both services forget a client that disconnects. */
export async function watchSessionEnd(context: Context, listener: SessionListener, signal: AbortSignal): Promise<void> {
  const complain = (error: unknown): void => context.log(`Cannot follow the session: ${messageOf(error)}`);
  try {
    const bus = await context.openOwnBus(signal);
    signal.addEventListener('abort', () => bus.close());
    if (signal.aborted) return bus.close();
    const watch = { context, bus, listener, complain };
    const gnome = (): Promise<void> => registerWithGnome(watch);
    const portal = (): Promise<void> => monitorPortal(watch);
    await firstPresent('There is no session manager.', detectSandbox(context.env) ? [portal] : [gnome, portal]);
  } catch (error) {
    complain(error);
  }
}

async function registerWithGnome({ context, bus, listener, complain }: Watch): Promise<void> {
  const manager = { destination: GNOME, autoStart: false };
  let client = Promise.resolve('');
  const answer = async (): Promise<void> => {
    const target = { ...manager, path: await client, interface: GNOME_CLIENT, timeout: ANSWER_TIMEOUT };
    const call = { ...target, member: 'EndSessionResponse', keepAlive: true };
    await bus.call({ ...call, signature: 'bs', body: [true, ''] }).catch(complain);
  };
  const handlers = {
    QueryEndSession: answer,
    EndSession: () => listener.onEnd(answer),
    Stop: () => listener.onEnd(async () => {}),
    CancelEndSession: () => listener.onCancel(),
  };
  // A signal can follow the reply at once. Those for other clients come too, each on its own path.
  for (const [member, handle] of Object.entries(handlers)) {
    await bus.subscribe({ sender: GNOME, interface: GNOME_CLIENT, member }, async (_, path) => {
      if (path === (await client.catch(() => undefined))) await handle();
    });
  }
  const target = { ...manager, path: '/org/gnome/SessionManager', interface: GNOME };
  client = bus
    .call({ ...target, member: 'RegisterClient', signature: 'ss', body: [context.id, ''], returns: 'o' })
    .then(([path]) => path);
  await client;
}

async function monitorPortal({ bus, listener, complain }: Watch): Promise<void> {
  const portal = { ...PORTAL, interface: INHIBIT };
  const changed = { sender: PORTAL.destination, interface: INHIBIT, member: 'StateChanged' };
  await bus.subscribe({ ...changed, signature: 'oa{sv}' }, async ([session, changes]) => {
    const state = changes['session-state']?.value;
    if (state === SESSION_STATE.running) listener.onCancel();
    if (state === SESSION_STATE.ending) await listener.onEnd(async () => {});
    if (state !== SESSION_STATE.queryEnd) return;
    await bus.call({ ...portal, member: 'QueryEndResponse', signature: 'o', body: [session] }).catch(complain);
  });
  const options = { session_handle_token: variant('s', 'mullion') };
  const monitor = (): Promise<unknown> =>
    bus.call({ ...portal, member: 'CreateMonitor', signature: 'sa{sv}', body: ['', options] }).catch(complain);
  // The call starts the portal if need be. One that starts later, or again, is asked again.
  await monitor();
  let isFirstReport = true;
  await bus.watchOwner(PORTAL.destination, async (owner) => {
    const hasStarted = owner !== undefined && !isFirstReport;
    isFirstReport = false;
    if (hasStarted) await monitor();
  });
}
