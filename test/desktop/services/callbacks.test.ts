import { join } from 'node:path';
import { signal } from '@preact/signals-core';
import { describe, expect, test } from 'vitest';
import { variant } from '../../../core/dbus/signature.js';
import { BusInterface } from '../../../services/index.js';
import { connect, ID, newFolder, servicesOn, shareDesktop, write } from './support.js';

const desktop = shareDesktop();
const OBJECT = { destination: ID, path: '/a', interface: ID };
const PROPERTIES = { ...OBJECT, interface: 'org.freedesktop.DBus.Properties' };
const ignore = () => {};

async function callOwn({ sessionBus }, served: BusInterface<undefined>, call) {
  await sessionBus.exportObject('/a', undefined, [served]);
  await sessionBus.requestName(ID);
  await expect((await connect(desktop())).call(call)).rejects.toThrow('The call failed');
}

/** Each makes the services call `fail`. */
const CALLBACKS = {
  async subscribe({ sessionBus }, fail) {
    const other = await connect(desktop());
    await sessionBus.subscribe({ sender: other.name, interface: ID, member: 'Ping' }, fail);
    other.emit({ path: '/a', interface: ID, member: 'Ping' });
  },
  watchOwner: ({ sessionBus }, fail) => sessionBus.watchOwner(ID, fail),
  'a method': (services, fail) =>
    callOwn(services, new BusInterface<undefined>(ID).method('Do', '', '', fail), { ...OBJECT, member: 'Do' }),
  "a property's setter": (services, fail) =>
    callOwn(
      services,
      new BusInterface<undefined>(ID).property('P', 'u', () => 1, fail),
      {
        ...PROPERTIES,
        member: 'Set',
        signature: 'ssv',
        body: [ID, 'P', variant('u', 2)],
      },
    ),
  async onActivate({ application }, fail) {
    await application.claimInstance({ onActivate: fail });
    await servicesOn(desktop()).application.claimInstance({ onActivate: ignore });
  },
  async "a tray's tooltip"({ tray }, fail) {
    const broken = signal(false);
    await tray.show({ icon: 'folder', tooltip: () => (broken.value ? fail() : 'Fine') });
    broken.value = true;
  },
  async "a tray's onPress"({ tray }, fail) {
    const other = await connect(desktop());
    const daemon = { destination: 'org.freedesktop.DBus', path: '/', interface: 'org.freedesktop.DBus' };
    const names = async () => (await other.call({ ...daemon, member: 'ListNames', returns: 'as' }))[0];
    const before = await names();
    await tray.show({ icon: 'folder', onPress: fail });
    const destination = (await names()).find((name) => !before.includes(name))!;
    const item = { destination, path: '/StatusNotifierItem', interface: 'org.kde.StatusNotifierItem' };
    await other.call({ ...item, member: 'Activate', signature: 'ii', body: [0, 0] });
  },
};

const throws = () => {
  throw new Error('boom');
};
const rejects = async () => throws();

// Vitest fails the run on an unhandled rejection.
async function expectOneReport(services) {
  await expect.poll(() => services.errors).not.toEqual([]);
  await services.close();
  expect(services.errors.splice(0).map((error) => error.message)).toEqual(['boom']);
}

describe.each([
  ['throws', throws],
  ['rejects', rejects],
])('a callback that %s is reported once', (_, fail) => {
  test.each(Object.entries(CALLBACKS))('%s', async (__, run) => {
    const services = servicesOn(desktop());
    await run(services, fail);
    await expectOneReport(services);
  });
});

test.each([
  ['update', (store) => store({}).update('a', rejects)],
  ['migrate', (store) => store({ version: 2, migrate: rejects }).get('a')],
  ['validate', (store) => store({ validate: { a: rejects } }).get('a')],
])("the rejection of a preference's %s is reported", async (_, run) => {
  const config = newFolder(desktop());
  write(join(config, ID, 'preferences.json'), '{ "format": 1, "values": { "a": 2 } }');
  const services = servicesOn(desktop(), { env: { XDG_CONFIG_HOME: config } });
  await run((schema) => services.preferences.define({ defaults: { a: 1 }, ...schema })).catch(ignore);
  await expectOneReport(services);
});
