import type { BusConnection } from '../../core/dbus/connection.js';
import { messageOf } from '../../core/errors.js';
import type { Context } from '../context.js';
import { desktopKind, detectSandbox } from '../environment.js';
import { PORTAL } from '../portal/address.js';
import type { Look } from './contract.js';
import { type GetSetting, GNOME_ACCESSIBILITY, GNOME_INTERFACE, gnomeLook } from './gsettings.js';
import { hexColor, mergeLooks } from './look.js';
import { kdeLook } from './toolkit-settings.js';

const SETTINGS = { ...PORTAL, interface: 'org.freedesktop.portal.Settings' };
const STANDARD = 'org.freedesktop.appearance';
const KDE = 'org.kde.kdeglobals';
const NAMESPACES = [STANDARD, GNOME_INTERFACE, GNOME_ACCESSIBILITY, `${KDE}.General`, `${KDE}.KDE`];

/** Resolves after the portal's first answer. Rejects where there is no bus. */
export async function followPortal(context: Context, publish: (look: Look) => void): Promise<void> {
  const bus = await context.bus();
  context.afterRestarts(bus, (again) => followOn(again, context, publish));
  await followOn(bus, context, publish);
}

async function followOn(bus: BusConnection, context: Context, publish: (look: Look) => void): Promise<void> {
  let settings = new Map<string, unknown>();
  // What has changed since the newest ReadAll was sent. Such a signal may be handled before the older reply is.
  let changes = new Map<string, unknown>();
  const update = (): void => publish(portalLook(context, (namespace, key) => settings.get(`${namespace} ${key}`)));

  const readAll = async (): Promise<void> => {
    const since = (changes = new Map());
    try {
      const call = { ...SETTINGS, member: 'ReadAll', signature: 'as', returns: 'a{sa{sv}}' } as const;
      const [all] = await bus.call({ ...call, body: [NAMESPACES], timeout: Infinity });
      if (since !== changes) return;
      const entries = Object.entries(all).flatMap(([namespace, keys]) =>
        Object.entries(keys).map(([key, { value }]) => [`${namespace} ${key}`, value] as const),
      );
      settings = new Map([...entries, ...changes]);
      update();
    } catch (error) {
      context.log(`No settings portal: ${messageOf(error)}`);
    }
  };

  const match = { ...SETTINGS, sender: PORTAL.destination, member: 'SettingChanged', signature: 'ssv' } as const;
  await bus.subscribe(match, ([namespace, key, { value }]) => {
    for (const map of [settings, changes]) map.set(`${namespace} ${key}`, value);
    update();
  });
  let first: Promise<void> | undefined;
  await bus.watchOwner(PORTAL.destination, (owner) => {
    // The first call starts the portal if need be. One that has gone is not started again; the files take over.
    if (!first) return (first = readAll());
    if (owner) return readAll();
    settings = new Map();
    return update();
  });
  await first;
}

function portalLook({ env }: Context, get: GetSetting): Look {
  const scheme = get(STANDARD, 'color-scheme');
  const standard: Look = {
    dark: scheme === 1 || scheme === 2 ? scheme === 1 : undefined,
    highContrast: get(STANDARD, 'contrast') === 1 || undefined,
    accent: hexColor(get(STANDARD, 'accent-color'), 1),
    reducedMotion: get(STANDARD, 'reduced-motion') === 1 || undefined,
  };
  const kind = desktopKind(env);
  const kde = kind === 'kde' ? kdeLook((group, key) => get(`${KDE}.${group}`, key)?.toString()) : {};
  // The GTK portal serves GNOME's defaults on any desktop. They would hide what the user chose in the real one.
  const gnome = kind === 'gnome' || detectSandbox(env) ? gnomeLook(get) : {};
  return mergeLooks([standard, kde, gnome]);
}
