import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import { followValues, propertiesOf, type RemoteSource, type RemoteValues } from '../bus/remote-values.js';
import { type Context, holdProcess } from '../context.js';
import { detectSandbox } from '../environment.js';
import { PORTAL } from '../portal/address.js';
import type { NetworkState, PowerState } from './contract.js';

const NETWORK_MANAGER = 'org.freedesktop.NetworkManager';
const NETWORK_MONITOR = 'org.freedesktop.portal.NetworkMonitor';
const UPOWER = 'org.freedesktop.UPower';
const PROFILES = 'net.hadess.PowerProfiles';

const CONNECTED_GLOBAL = 70;
const FULL_CONNECTIVITY = 4;
/** By NetworkManager's `Metered`: unknown, yes, no, and its guesses of yes and no. */
const METERED = [undefined, true, false, true, false];

const SOURCES = {
  networkManager: propertiesOf('system', NETWORK_MANAGER, '/org/freedesktop/NetworkManager', NETWORK_MANAGER),
  networkPortal: {
    bus: 'session',
    read: { ...PORTAL, interface: NETWORK_MONITOR, member: 'GetStatus' },
    changed: { interface: NETWORK_MONITOR, member: 'changed' },
  },
  upower: propertiesOf('system', UPOWER, '/org/freedesktop/UPower', UPOWER),
  battery: propertiesOf('system', UPOWER, '/org/freedesktop/UPower/devices/DisplayDevice', `${UPOWER}.Device`),
  profiles: propertiesOf('system', PROFILES, '/net/hadess/PowerProfiles', PROFILES),
  profilePortal: propertiesOf('session', PORTAL.destination, PORTAL.path, 'org.freedesktop.portal.PowerProfileMonitor'),
} satisfies Record<string, RemoteSource>;

interface Followed {
  readonly values: ReadonlySignal<RemoteValues>;
  start(): Promise<void>;
}

export function followNetwork(context: Context): NetworkState {
  const [manager, portal] = [follow(context, 'networkManager'), follow(context, 'networkPortal')];
  const hasManager = (): boolean => Boolean(manager.values.value.State);
  const started = manager.start().then(() => (hasManager() ? undefined : portal.start()));
  return withReady(started, {
    online: computed(() => {
      if (hasManager()) return manager.values.value.State === CONNECTED_GLOBAL;
      const { available, connectivity } = portal.values.value;
      return available === undefined ? undefined : available === true && connectivity === FULL_CONNECTIVITY;
    }),
    metered: computed(() =>
      hasManager() ? METERED[Number(manager.values.value.Metered)] : asBoolean(portal.values.value.metered),
    ),
  });
}

export function followPower(context: Context): PowerState {
  const [upower, battery] = [follow(context, 'upower'), follow(context, 'battery')];
  const profiles = follow(context, detectSandbox(context.env) ? 'profilePortal' : 'profiles');
  return withReady(Promise.all([upower.start(), battery.start(), profiles.start()]), {
    onBattery: computed(() => asBoolean(upower.values.value.OnBattery)),
    batteryLevel: computed(() => {
      const { IsPresent, Percentage } = battery.values.value;
      return IsPresent === true && typeof Percentage === 'number' ? Percentage / 100 : undefined;
    }),
    powerSaver: computed(() => {
      const { ActiveProfile, 'power-saver-enabled': enabled } = profiles.values.value;
      return ActiveProfile === undefined ? asBoolean(enabled) : ActiveProfile === 'power-saver';
    }),
  });
}

function follow(context: Context, name: keyof typeof SOURCES): Followed {
  const values = signal<RemoteValues>({});
  const publish = (next: RemoteValues): void => context.guard(() => (values.value = next));
  return { values, start: () => followValues(context, SOURCES[name], publish) };
}

/** Following keeps no process running, but a program that takes `ready` must live to see it resolve. */
function withReady<State extends object>(
  started: Promise<unknown>,
  state: State,
): State & { readonly ready: Promise<void> } {
  const get = (): Promise<void> => started.then(holdProcess());
  return Object.defineProperty(state, 'ready', { get }) as never;
}

function asBoolean(value: unknown): boolean | undefined {
  return typeof value === 'boolean' ? value : undefined;
}
