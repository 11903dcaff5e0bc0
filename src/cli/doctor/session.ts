/** Asks the session bus's services about themselves. It may start one, as an app would, but changes no setting. */
import { sessionBusAddress } from '../../../core/dbus/address.js';
import { DAEMON } from '../../../core/dbus/channel.js';
import { BusConnection } from '../../../core/dbus/connection.js';
import { BusError } from '../../../core/dbus/errors.js';
import { messageOf } from '../../../core/errors.js';
import { ibusAddresses } from '../../../services/ime/ibus-address.js';
import { howToInstall } from '../tools.js';
import { type Check, ok } from './check.js';

type Ask = (session: BusConnection) => Promise<string>;

const TIMEOUT = 8000;
const PORTALS = ['FileChooser', 'OpenURI', 'Settings', 'Notification', 'Inhibit', 'Email'];

const both = (name: string): string => howToInstall({ debian: name, fedora: name });

export async function checkSession(): Promise<Record<'services' | 'input-method' | 'accessibility', Check[]>> {
  const opening = (async () => open(sessionBusAddress()))();
  const check = async (name: string, ask: Ask, remedy: string): Promise<Check> => {
    const session = await opening.catch(() => undefined);
    if (!session) return { name, status: 'warning', detail: 'there is no session bus', remedy: 'Start one first.' };
    try {
      return ok(name, await ask(session));
    } catch (error) {
      const isAbsent = error instanceof BusError && error.code === 'unavailable';
      return { name, status: 'warning', detail: isAbsent ? 'is not running' : messageOf(error), remedy };
    }
  };
  const sessionBus = opening.then(
    () => ok('session-bus', 'connects'),
    (error: unknown): Check => ({
      name: 'session-bus',
      status: 'warning',
      detail: messageOf(error),
      remedy: `${howToInstall({ debian: 'dbus-user-session', fedora: 'dbus' })} Then log in again.`,
    }),
  );
  const [inputMethod, accessibilityBus, ...services] = await Promise.all([
    check('input-method', askInputMethod, `To type Chinese, Japanese or Korean, start IBus or Fcitx5. ${both('ibus')}`),
    check('accessibility-bus', askAccessibility, both('at-spi2-core')),
    sessionBus,
    check('portals', askPortals, `${both('xdg-desktop-portal-gtk')} Your desktop's own portal does as well.`),
    check('keyring', askKeyring, `${both('gnome-keyring')} KWallet and KeePassXC do as well.`),
    check('notifications', askNotifications, `Start a notification server. ${both('dunst')}`),
    check('tray', askTray, 'Use a panel with a StatusNotifier tray. GNOME needs the AppIndicator extension.'),
  ]);
  await opening.then((session) => session.close()).catch(() => {});
  return { services, 'input-method': [inputMethod], accessibility: [accessibilityBus] };
}

function open(address: string): Promise<BusConnection> {
  return BusConnection.open(address, { timeout: TIMEOUT, callTimeout: TIMEOUT, onError: console.error });
}

async function property(
  bus: BusConnection,
  destination: string,
  path: string,
  ...body: [string, string]
): Promise<unknown> {
  const get = { destination, path, interface: 'org.freedesktop.DBus.Properties', member: 'Get' };
  return (await bus.call({ ...get, signature: 'ss', body, returns: 'v' }))[0].value;
}

async function runs(bus: BusConnection, name: string): Promise<boolean> {
  return (await bus.call({ ...DAEMON, member: 'NameHasOwner', signature: 's', body: [name], returns: 'b' }))[0];
}

const askPortals: Ask = async (session) => {
  const versionOf = (portal: string): Promise<unknown> =>
    property(
      session,
      'org.freedesktop.portal.Desktop',
      '/org/freedesktop/portal/desktop',
      `org.freedesktop.portal.${portal}`,
      'version',
    ).catch((error: unknown) => {
      if (!(error instanceof BusError) || error.code !== 'protocol') throw error;
    });
  const versions = await Promise.all(PORTALS.map(versionOf));
  if (versions[0] === undefined) throw new Error('runs, but no backend gives it a file chooser');
  return PORTALS.flatMap((portal, at) => (versions[at] === undefined ? [] : `${portal} ${versions[at]}`)).join(', ');
};

const askKeyring: Ask = async (session) => {
  const destination = 'org.freedesktop.secrets';
  const service = { destination, path: '/org/freedesktop/secrets', interface: 'org.freedesktop.Secret.Service' };
  const [path] = await session.call({
    ...service,
    member: 'ReadAlias',
    signature: 's',
    body: ['default'],
    returns: 'o',
  });
  if (path === '/') return 'runs, and will ask to create a keyring';
  const locked = await property(session, destination, path, 'org.freedesktop.Secret.Collection', 'Locked');
  return locked ? 'is locked, and will ask for its password' : 'is unlocked';
};

const askNotifications: Ask = async (session) => {
  const name = 'org.freedesktop.Notifications';
  const server = { destination: name, path: '/org/freedesktop/Notifications', interface: name };
  const [product, , version] = await session.call({ ...server, member: 'GetServerInformation', returns: 'ssss' });
  return `${product} ${version}`;
};

const askTray: Ask = async (session) => {
  const name = 'org.kde.StatusNotifierWatcher';
  if (await property(session, name, '/StatusNotifierWatcher', name, 'IsStatusNotifierHostRegistered'))
    return 'shows items';
  throw new Error('no panel shows its items');
};

const askInputMethod: Ask = async (session) => {
  // Fcitx5 takes IBus's names too.
  if (await runs(session, 'org.freedesktop.portal.Fcitx')) return 'Fcitx5';
  if (await runs(session, 'org.freedesktop.portal.IBus')) return 'IBus';
  for (const address of ibusAddresses(process.env)) {
    const bus = await open(address).catch(() => undefined);
    bus?.close();
    if (bus) return 'IBus';
  }
  throw new Error('neither IBus nor Fcitx5 is running');
};

const askAccessibility: Ask = async (session) => {
  const launcher = { destination: 'org.a11y.Bus', path: '/org/a11y/bus', interface: 'org.a11y.Bus' };
  const bus = await open(
    process.env.AT_SPI_BUS_ADDRESS || (await session.call({ ...launcher, member: 'GetAddress', returns: 's' }))[0],
  );
  try {
    await property(
      bus,
      'org.a11y.atspi.Registry',
      '/org/a11y/atspi/accessible/root',
      'org.a11y.atspi.Accessible',
      'ChildCount',
    );
  } finally {
    bus.close();
  }
  const isOn =
    process.env.AT_SPI_BUS_ADDRESS ||
    (await property(session, launcher.destination, launcher.path, 'org.a11y.Status', 'IsEnabled'));
  return isOn ? 'is on' : 'is ready, and apps join it when a screen reader starts';
};
