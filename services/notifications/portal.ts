import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { setTimeout as delay } from 'node:timers/promises';
import type { BusConnection } from '../../core/dbus/connection.js';
import { variant, type Variant } from '../../core/dbus/signature.js';
import { encodePng, type DesktopIcon } from '../image.js';
import { PORTAL } from '../portal/address.js';
import { dictionary } from '../portal/request.js';
import { DEFAULT_KEY, type NotificationRoute } from './contract.js';
import { ShownNotifications } from './shown.js';

const NOTIFICATION = { ...PORTAL, interface: 'org.freedesktop.portal.Notification' };

// The portal answers before it has passed a notification on. A removal in that time would overtake it.
const SETTLE_MILLISECONDS = 300;

/** The portal never says that a notification has closed. A press closes it, so that counts. */
export async function connectToPortal(bus: BusConnection): Promise<NotificationRoute> {
  const shown = new ShownNotifications<string>();
  let settledAt = 0;
  void bus.closed.then(() => shown.endAll('lost'));
  const match = { ...NOTIFICATION, sender: PORTAL.destination, member: 'ActionInvoked', signature: 'ssav' } as const;
  await bus.watchOwner(PORTAL.destination, () => shown.endAll('lost'));
  await bus.subscribe(match, ([id, key]) => {
    const listener = shown.listenerOf(id);
    if (!listener) return;
    listener.pressed(key, { activationToken: undefined });
    shown.end(listener, 'dismissed');
  });

  return {
    capabilities: async () => ['actions', 'body', 'icon-static'],
    async show(listener, { title, body, icon, image, urgency = 'normal', onPress }, buttons) {
      const serialised = buttons.map(([key, label]) => ({ label: variant('s', label), action: variant('s', key) }));
      const notification = dictionary({
        title: variant('s', title),
        body: body && variant('s', body),
        icon: await serialiseIcon(image ?? icon),
        priority: variant('s', urgency === 'critical' ? 'urgent' : urgency),
        'default-action': onPress && variant('s', DEFAULT_KEY),
        buttons: buttons.length > 0 && variant('aa{sv}', serialised),
      });
      const id = shown.idOf(listener) ?? randomUUID();
      await bus.call({ ...NOTIFICATION, member: 'AddNotification', signature: 'sa{sv}', body: [id, notification] });
      settledAt = performance.now() + SETTLE_MILLISECONDS;
      shown.add(listener, id);
    },
    async close(listener) {
      const id = shown.idOf(listener);
      if (id === undefined) return;
      await delay(Math.max(0, settledAt - performance.now()));
      await bus.call({ ...NOTIFICATION, member: 'RemoveNotification', signature: 's', body: [id] });
      shown.end(listener, 'closed');
    },
  };
}

/** The host cannot see a sandbox's files, so their bytes are sent. As with a server, a missing file costs only the icon. */
async function serialiseIcon(icon: DesktopIcon | undefined): Promise<Variant | undefined> {
  if (icon === undefined) return undefined;
  if (typeof icon === 'string' && !icon.startsWith('/')) return variant('(sv)', ['themed', variant('as', [icon])]);
  const bytes = typeof icon === 'string' ? await readFile(icon).catch(() => undefined) : encodePng(icon);
  return bytes && variant('(sv)', ['bytes', variant('ay', bytes)]);
}
