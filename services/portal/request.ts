import { randomBytes } from 'node:crypto';
import { type Values, variant, type Variant } from '../../core/dbus/signature.js';
import { messageOf, MullionError } from '../../core/errors.js';
import { interact } from '../bus/interaction.js';
import type { Context } from '../context.js';
import { errorNameOf } from '../fallback.js';
import { PORTAL } from './address.js';

export type Dictionary = Readonly<Record<string, Variant>>;

export interface PortalRequest<In extends string> {
  /** After `org.freedesktop.portal.`. */
  readonly portal: string;
  readonly member: string;
  /** Of the arguments before the options, which come last. */
  readonly signature: In;
  readonly body: Values<In>;
  readonly options: Dictionary;
  readonly signal: AbortSignal | undefined;
}

export interface PortalResponse {
  /** The GTK portal gives `ended` for Escape, as well as for a failure. */
  readonly outcome: 'done' | 'cancelled' | 'ended';
  readonly results: Dictionary;
}

/** The entries that have a value. */
export function dictionary(entries: Record<string, Variant | undefined | false | ''>): Dictionary {
  return Object.fromEntries(Object.entries(entries).filter(([, value]) => value)) as Dictionary;
}

/** Paths travel as bytes with a final NUL. */
export function pathVariant(path: string): Variant {
  return variant('ay', Buffer.from(`${path}\0`));
}

export async function requestPortal<In extends string>(
  context: Context,
  { portal, member, signature, body, options, signal }: PortalRequest<In>,
): Promise<PortalResponse> {
  const bus = await context.reach(PORTAL.destination, signal);
  const token = `mullion_${randomBytes(12).toString('hex')}`;
  const path = `${PORTAL.path}/request/${bus.name.slice(1).replaceAll('.', '_')}/${token}`;
  const start = (): Promise<unknown> =>
    bus.call<string, 'o'>({
      ...PORTAL,
      interface: `org.freedesktop.portal.${portal}`,
      member,
      signature: `${signature}a{sv}`,
      body: [...(body as unknown[]), { ...options, handle_token: variant('s', token) }],
      returns: 'o',
      timeout: Infinity,
    });
  const request = { sender: PORTAL.destination, path, interface: 'org.freedesktop.portal.Request' };
  const end = { ...request, member: 'Response', signature: 'ua{sv}' } as const;
  try {
    const [code, results] = await interact(context, bus, { end, cancel: 'Close', signal, start });
    return { outcome: code === 0 ? 'done' : code === 1 ? 'cancelled' : 'ended', results };
  } catch (error) {
    if (errorNameOf(error) !== 'org.freedesktop.portal.Error.NotAllowed') throw error;
    throw new MullionError('denied', `The desktop's policy forbids this: ${messageOf(error)}`, { cause: error });
  }
}
