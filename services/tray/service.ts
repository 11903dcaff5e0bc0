import { isDeepStrictEqual } from 'node:util';
import { effect, type Signal, signal } from '@preact/signals-core';
import type { BusConnection } from '../../core/dbus/connection.js';
import { busObject } from '../../core/dbus/objects.js';
import { withDeadline } from '../../core/deadline.js';
import { messageOf } from '../../core/errors.js';
import { untilAborted } from '../calls.js';
import { type Context, holdProcess } from '../context.js';
import type { DesktopPress } from '../notifications/contract.js';
import { demandHandler, demandOptions } from '../validate.js';
import type { Tray, TrayItem, TrayOptions } from './contract.js';
import { type Item, ITEM_PATH, itemInterface, MENU_PATH, readState } from './item.js';
import { isWritable } from './live.js';
import { Menu, menuInterface } from './menu.js';

const WATCHER = 'org.kde.StatusNotifierWatcher';
const HOST_WAIT_MS = 1000;

export function createTray(context: Context): Tray {
  let count = 0;
  return {
    async show(options): Promise<TrayItem> {
      demandOptions(options, 'tray.show');
      demandHandler(options.onPress, 'The option "onPress"');
      const state = readState(options, context.name);
      // A first menu that is not valid rejects the call. A later one goes to the error sink.
      new Menu(() => {}).update(options.menu ?? []);
      // An item has a connection of its own, because leaving the bus is the only way to leave the tray.
      let bus = await context.openOwnBus(options.signal);
      const [visible, closing] = [signal(false), new AbortController()];
      const id = count++ === 0 ? context.id : `${context.id}-${count}`;
      const join = async (connection: BusConnection): Promise<void> => {
        bus = connection;
        if (closing.signal.aborted) return bus.close();
        serve(context, bus, options, { id, state });
        // With no bus there is no icon to quit the app from, so a lost bus lets the process end.
        if (options.keepAlive) void bus.closed.then(holdProcess());
        await register(context, bus, visible);
      };
      await untilAborted(join(bus), options.signal).catch((error: unknown) => {
        bus.close();
        throw error;
      });
      context.afterRestarts(bus, join, { open: () => context.openOwnBus(closing.signal), signal: closing.signal });
      closing.signal.addEventListener(
        'abort',
        context.onClose(() => closing.abort()),
      );
      return { visible, close: () => (closing.abort(), bus.close()) };
    },
  };
}

/** Exports the item and its menu, and tells of their changes until the connection closes. */
function serve(context: Context, bus: BusConnection, options: TrayOptions, start: Pick<Item, 'id' | 'state'>): void {
  let activationToken: string | undefined;
  const press = (): DesktopPress => {
    const result = { activationToken };
    activationToken = undefined;
    return result;
  };
  const menu = new Menu(({ checked, onPress }) =>
    context.guard(() => {
      if (isWritable(checked)) checked.value = !checked.value;
      return onPress?.(press());
    }),
  );
  const item = {
    ...start,
    get isMenu() {
      return !options.onPress && !menu.isEmpty;
    },
    activate: () => context.guard(() => options.onPress?.(press())),
    provideToken: (token) => (activationToken = token),
  } satisfies Item;
  bus.exportSubtree(ITEM_PATH, (path) => (path === ITEM_PATH ? busObject<Item>(item, [itemInterface]) : undefined));
  bus.exportSubtree(MENU_PATH, (path) => (path === MENU_PATH ? busObject(menu, [menuInterface]) : undefined));

  const followItem = (): void => {
    const [old, state] = [item.state, readState(options, context.name)];
    item.state = state;
    const emit = (member: string, ...body: string[]): void =>
      bus.emit({ path: ITEM_PATH, interface: itemInterface.name, member, signature: 's'.repeat(body.length), body });
    if (state.title !== old.title) emit('NewTitle');
    if (state.title !== old.title || state.tooltip !== old.tooltip) emit('NewToolTip');
    if (!isDeepStrictEqual(state.icon, old.icon)) for (const member of ['NewIcon', 'NewAttentionIcon']) emit(member);
    if (state.status !== old.status) emit('NewStatus', state.status);
  };
  const followMenu = (): void => {
    const { layout, properties } = menu.update(options.menu ?? []);
    const from = { path: MENU_PATH, interface: menuInterface.name };
    if (properties.length > 0) {
      bus.emit({ ...from, member: 'ItemsPropertiesUpdated', signature: 'a(ia{sv})a(ias)', body: [properties, []] });
    }
    if (layout) bus.emit({ ...from, member: 'LayoutUpdated', signature: 'ui', body: [menu.revision, 0] });
  };
  for (const follow of [followItem, followMenu]) void bus.closed.then(effect(() => context.guard(follow)));
}

/** Registers with each watcher that comes. One that is hung has the item when it wakes, so nothing fails here. */
async function register(context: Context, bus: BusConnection, visible: Signal<boolean>): Promise<void> {
  const publish = (value: boolean): void => context.guard(() => (visible.value = value));
  void bus.closed.then(() => publish(false));
  let current: string | undefined;
  let registered: Promise<void> = Promise.resolve();
  let isFirstLook = true;
  let onHost: (() => void) | undefined;
  // waybar loses an item that registers while its own host does. Some watchers have no host, so the wait is short.
  const waitForHost = (): Promise<void> => {
    const hosted = new Promise<void>((resolve) => (onHost = resolve));
    return withDeadline(hosted, { milliseconds: HOST_WAIT_MS, waitingFor: 'a host', keepAlive: false }).catch(() => {});
  };
  const watcher = { path: '/StatusNotifierWatcher', interface: WATCHER };
  await bus.subscribe({ ...watcher, sender: WATCHER, member: 'StatusNotifierHostRegistered' }, () => onHost?.());
  await bus.watchOwner(WATCHER, (owner) => {
    const isNew = !isFirstLook;
    isFirstLook = false;
    current = owner;
    publish(false);
    if (!owner) return;
    const target = { ...watcher, destination: owner, member: 'RegisterStatusNotifierItem', timeout: Infinity };
    const call = (): Promise<unknown> => bus.call({ ...target, signature: 's', body: [bus.name] });
    registered = (isNew ? waitForHost().then(call) : call()).then(
      () => void (current === owner && publish(true)),
      (error: unknown) => context.log(`The tray refused the item: ${messageOf(error)}`),
    );
  });
  const deadline = { milliseconds: context.timeout, waitingFor: 'the tray', keepAlive: false };
  await withDeadline(registered, deadline).catch((error: unknown) => context.log(messageOf(error)));
}
