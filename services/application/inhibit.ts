import type { Call } from '../../core/dbus/channel.js';
import { closeAll } from '../../core/dbus/send-queue.js';
import { variant } from '../../core/dbus/signature.js';
import { messageOf, MullionError } from '../../core/errors.js';
import { untilAborted } from '../calls.js';
import type { Context } from '../context.js';
import { detectSandbox } from '../environment.js';
import { errorNameOf, firstPresent } from '../fallback.js';
import { parentHandle, x11WindowOf } from '../parent.js';
import { PORTAL } from '../portal/address.js';
import { demand, demandName, demandOptions } from '../validate.js';
import type { InhibitKind, InhibitOptions, Inhibitor } from './contract.js';

/** GNOME and the portal share these. */
const FLAGS = { suspend: 4, idle: 8 };

type InhibitCall = Omit<Call<string, string>, 'member'>;

export async function inhibit(context: Context, kind: InhibitKind, options: InhibitOptions): Promise<Inhibitor> {
  demand(Object.hasOwn(FLAGS, kind), `What can be inhibited is "idle" or "suspend", not "${kind}".`);
  demandOptions(options, 'inhibit');
  const { reason, signal } = options;
  demandName(reason, 'The option "reason"');
  const { id } = context;
  const parent = await parentHandle(context, options);

  const viaSession = (call: InhibitCall) => (): Promise<Inhibitor> => holdInSession(context, call, signal);
  const portal = viaSession({
    ...PORTAL,
    interface: 'org.freedesktop.portal.Inhibit',
    signature: 'sua{sv}',
    body: [parent, FLAGS[kind], { reason: variant('s', reason) }],
  });
  const gnome = viaSession({
    ...objectNamed('org.gnome.SessionManager'),
    signature: 'susu',
    body: [id, Number(x11WindowOf(parent) ?? 0), reason, FLAGS[kind]],
  });
  const freedesktop = viaSession({
    ...(kind === 'idle'
      ? objectNamed('org.freedesktop.ScreenSaver')
      : { ...objectNamed('org.freedesktop.PowerManagement.Inhibit'), destination: 'org.freedesktop.PowerManagement' }),
    signature: 'ss',
    body: [id, reason],
  });
  const logind = (): Promise<Inhibitor> => holdInLogind(context, kind, options);
  // The portal reports success even when it has nobody to ask, so it is only for those who have no other way.
  const ways = detectSandbox(context.env) ? [portal] : [gnome, freedesktop, logind];
  return firstPresent(`Cannot inhibit ${kind}: there is no session manager, screen saver or logind.`, ways);
}

function objectNamed(name: string): Pick<InhibitCall, 'destination' | 'path' | 'interface'> {
  return { destination: name, path: `/${name.replaceAll('.', '/')}`, interface: name };
}

/**
 * These services drop an inhibitor when its client disconnects. With a connection for each, even one that a hung
 * service grants after the deadline is dropped. A service that restarts is asked again.
 */
async function holdInSession(context: Context, call: InhibitCall, signal?: AbortSignal): Promise<Inhibitor> {
  const bus = await context.openOwnBus(signal);
  const ask = (): Promise<unknown> => bus.call({ ...call, member: 'Inhibit' });
  try {
    let isHeld = false;
    await bus.watchOwner(call.destination, (owner) => {
      if (owner && isHeld) ask().catch((error: unknown) => context.log(`An inhibitor is lost: ${messageOf(error)}`));
    });
    await untilAborted(ask(), signal);
    isHeld = true;
    return { release: () => bus.close() };
  } catch (error) {
    bus.close();
    throw error;
  }
}

/** logind's inhibitor lasts while its descriptor is open, also across a restart. */
async function holdInLogind(
  context: Context,
  kind: InhibitKind,
  { reason, signal }: InhibitOptions,
): Promise<Inhibitor> {
  const manager = { ...objectNamed('org.freedesktop.login1'), interface: 'org.freedesktop.login1.Manager' };
  const body: [string, string, string, string] = [kind === 'idle' ? 'idle' : 'sleep', context.name, reason, 'block'];
  const held: number[] = await context
    .call({ ...manager, member: 'Inhibit', signature: 'ssss', body, returns: 'h', signal }, 'system')
    .catch((cause: unknown) => {
      if (!/AccessDenied|InteractiveAuthorizationRequired/.test(errorNameOf(cause))) throw cause;
      throw new MullionError('denied', `The system's policy does not let this user inhibit ${kind}.`, { cause });
    });
  const forget = context.onClose(() => closeAll(held));
  return {
    release() {
      forget();
      closeAll(held);
    },
  };
}
