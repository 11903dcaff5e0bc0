import type { BusConnection } from '../../core/dbus/connection.js';
import { takeTurns, untilAborted } from '../calls.js';
import type { Context } from '../context.js';
import { detectSandbox } from '../environment.js';
import { firstPresent } from '../fallback.js';
import { demandIcon } from '../image.js';
import { demand, demandHandler, demandName, demandOptionalText, demandOptions, isRecordList } from '../validate.js';
import {
  DEFAULT_KEY,
  type Notification,
  type NotificationCloseReason,
  type NotificationContent,
  type NotificationListener,
  type NotificationRoute,
  type Notifications,
} from './contract.js';
import { connectToPortal } from './portal.js';
import { connectToServer } from './server.js';

type WithRoute = <T>(task: (route: NotificationRoute) => Promise<T>) => Promise<T>;

export function createNotifications(context: Context): Notifications {
  const routes = new WeakMap<BusConnection, NotificationRoute>();
  const inTurn = takeTurns();
  const routeOn = (bus: BusConnection): Promise<NotificationRoute> =>
    inTurn(async () => {
      const connect = detectSandbox(context.env) ? connectToPortal : connectToServer;
      if (!routes.has(bus)) routes.set(bus, await connect(bus, context));
      return routes.get(bus)!;
    });
  const withRoute: WithRoute = (task) =>
    firstPresent('Cannot reach a notification server. Start one, such as dunst or mako.', [
      async () => task(await routeOn(await context.bus())),
    ]);

  return {
    async show(options) {
      demandOptions(options, 'notifications.show');
      const { signal, ...content } = options;
      const notification = createNotification(context, withRoute);
      try {
        await notification.update(content, { signal });
      } catch (error) {
        // The server may have it already, and the caller has no way to close it.
        if (signal?.aborted) notification.close().catch(() => {});
        throw error;
      }
      return notification;
    },
    capabilities(options = {}) {
      demandOptions(options, 'notifications.capabilities');
      return untilAborted(
        withRoute((route) => route.capabilities()),
        options.signal,
      );
    },
  };
}

function createNotification(context: Context, withRoute: WithRoute): Notification {
  const inTurn = takeTurns();
  let content = {} as NotificationContent;
  let closeReason: NotificationCloseReason | undefined = 'closed';
  const waiting: ((reason: NotificationCloseReason) => void)[] = [];
  // A key stands for one label for good, so a press that crosses an update never reaches another button's handler.
  const keys = new Map<string, string>();
  const buttonsOf = ({ actions = [] }: NotificationContent): [string, string][] =>
    actions.map(({ label }) => {
      if (!keys.has(label)) keys.set(label, `action-${keys.size}`);
      return [keys.get(label)!, label];
    });

  const listener: NotificationListener = {
    opened: () => (closeReason = undefined),
    pressed(key, press) {
      const target = key === DEFAULT_KEY ? content : content.actions?.find(({ label }) => keys.get(label) === key);
      context.guard(() => target?.onPress?.(press));
    },
    closed(reason) {
      closeReason = reason;
      context.guard(() => content.onClose?.(reason));
      for (const resolve of waiting.splice(0)) resolve(reason);
    },
  };
  return {
    update: (changes, options = {}) =>
      context.run(async () => {
        demandOptions(changes, 'update');
        demandOptions(options, 'update');
        await inTurn(() => {
          const next = { ...content, ...changes };
          demandContent(next);
          content = next;
          return withRoute((route) => route.show(listener, next, buttonsOf(next)));
        }, options.signal);
      }),
    async close({ signal } = {}) {
      const close = async (): Promise<unknown> => closeReason ?? withRoute((route) => route.close(listener));
      await context.run(() => inTurn(close, signal));
    },
    async waitForClose({ signal } = {}) {
      const closed = (): Promise<NotificationCloseReason> => new Promise((resolve) => waiting.push(resolve));
      return closeReason ?? context.run(() => untilAborted(closed(), signal));
    },
  };
}

function demandContent(content: NotificationContent): void {
  const { urgency = 'normal', expiresAfter = Infinity, actions = [] } = content;
  demandName(content.title, "A notification's title");
  for (const key of ['body', 'icon', 'category'] as const) demandOptionalText(content[key], `The option "${key}"`);
  for (const key of ['icon', 'image'] as const) demandIcon(content[key], `The option "${key}"`);
  for (const key of ['onPress', 'onClose'] as const) demandHandler(content[key], `The option "${key}"`);
  demand(['low', 'normal', 'critical'].includes(urgency), `An urgency is low, normal or critical, not "${urgency}".`);
  demand(
    expiresAfter === Infinity || (expiresAfter > 0 && expiresAfter <= 2 ** 31 - 1),
    `"expiresAfter" is a positive number of milliseconds or Infinity, not ${expiresAfter}.`,
  );
  demand(isRecordList(actions), 'The option "actions" takes an array of objects.');
  for (const { label, onPress } of actions) {
    demandName(label, "An action's label");
    demand(typeof onPress === 'function', `The action "${label}" needs a function "onPress".`);
  }
  demand(new Set(actions.map(({ label }) => label)).size === actions.length, 'Each action needs a label of its own.');
}
