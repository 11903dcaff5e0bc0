import { pathToFileURL } from 'node:url';
import type { BusConnection } from '../../core/dbus/connection.js';
import { variant } from '../../core/dbus/signature.js';
import { escapeMarkup } from '../escape.js';
import { bytesOf } from '../image.js';
import { dictionary, type Dictionary } from '../portal/request.js';
import {
  DEFAULT_KEY,
  type NotificationCloseReason,
  type NotificationContent,
  type NotificationListener,
  type NotificationRoute,
} from './contract.js';
import { ShownNotifications } from './shown.js';

const NAME = 'org.freedesktop.Notifications';
const SERVER = { destination: NAME, path: '/org/freedesktop/Notifications', interface: NAME } as const;
const REASONS: readonly NotificationCloseReason[] = ['unknown', 'expired', 'dismissed', 'closed'];
const URGENCIES = { low: 0, normal: 1, critical: 2 };

/** `org.freedesktop.Notifications`, through one connection and any number of servers in turn. */
export async function connectToServer(
  bus: BusConnection,
  app: { id: string; name: string },
): Promise<NotificationRoute> {
  const shown = new ShownNotifications<number>();
  const tokens = new WeakMap<NotificationListener, string>();
  let capabilities: string[] | undefined;
  // A signal about a new notification can be handled before the reply that gives its id.
  let unanswered = 0;
  let early: (() => void)[] = [];
  const about = (id: number, tell: (listener: NotificationListener) => void): void => {
    const listener = shown.listenerOf(id);
    if (listener) tell(listener);
    else if (unanswered > 0) early.push(() => about(id, tell));
  };

  const from = { ...SERVER, sender: NAME };
  void bus.closed.then(() => shown.endAll('lost'));
  await Promise.all([
    // The next server gives the same ids to other notifications.
    bus.watchOwner(NAME, () => {
      [capabilities, early] = [undefined, []];
      shown.endAll('lost');
    }),
    bus.subscribe({ ...from, member: 'ActivationToken', signature: 'us' }, ([id, token]) =>
      about(id, (listener) => tokens.set(listener, token)),
    ),
    bus.subscribe({ ...from, member: 'ActionInvoked', signature: 'us' }, ([id, key]) =>
      about(id, (listener) => {
        const activationToken = tokens.get(listener);
        tokens.delete(listener);
        listener.pressed(key, { activationToken });
      }),
    ),
    bus.subscribe({ ...from, member: 'NotificationClosed', signature: 'uu' }, ([id, reason]) =>
      about(id, (listener) => shown.end(listener, REASONS[reason] ?? 'unknown')),
    ),
  ]);

  const route: NotificationRoute = {
    async capabilities() {
      capabilities ??= [...(await bus.call({ ...SERVER, member: 'GetCapabilities', returns: 'as' }))[0]];
      return [...capabilities];
    },
    async show(listener, content, buttons) {
      const { title, body = '', icon = '', expiresAfter = -1 } = content;
      const text = (await route.capabilities()).includes('body-markup') ? escapeMarkup(body) : body;
      const actions = [...(content.onPress ? [DEFAULT_KEY, 'Open'] : []), ...buttons.flat()];
      const expiry = expiresAfter === Infinity ? 0 : Math.ceil(expiresAfter);
      const replaces = shown.idOf(listener) ?? 0;
      unanswered++;
      try {
        const [id] = await bus.call({
          ...SERVER,
          member: 'Notify',
          signature: 'susssasa{sv}i',
          body: [app.name, replaces, locate(icon), title, text, actions, hintsOf(content, app.id), expiry],
          returns: 'u',
        });
        shown.add(listener, id);
      } finally {
        unanswered--;
        for (const retry of early.splice(0)) retry();
      }
    },
    async close(listener) {
      const id = shown.idOf(listener);
      if (id === undefined) return;
      try {
        await bus.call({ ...SERVER, member: 'CloseNotification', signature: 'u', body: [id], autoStart: false });
      } catch (error) {
        // Some servers refuse to close one that has just closed by itself.
        if (shown.idOf(listener) !== undefined) throw error;
      }
      shown.end(listener, 'closed');
    },
  };
  return route;
}

function hintsOf({ urgency = 'normal', category, image }: NotificationContent, appId: string): Dictionary {
  return dictionary({
    'desktop-entry': variant('s', appId),
    urgency: variant('y', URGENCIES[urgency]),
    category: category && variant('s', category),
    'image-path': typeof image === 'string' && variant('s', locate(image)),
    'image-data':
      typeof image === 'object' &&
      variant('(iiibiiay)', [image.width, image.height, image.width * 4, true, 8, 4, bytesOf(image)]),
  });
}

function locate(icon: string): string {
  return icon.startsWith('/') ? pathToFileURL(icon).href : icon;
}
