import { closeSync, fstatSync, openSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Channel, DAEMON } from '../../../core/dbus/channel.js';
import { MessageType } from '../../../core/dbus/codec.js';
import { openSocket } from '../../../core/dbus/socket.js';
import { BusError, BusInterface } from '../../../services/index.js';
import { countDescriptors, descriptorsOf } from '../../support.js';
import { startDaemon } from '../dbus/daemon.js';
import { failure, hang, servicesOn, SHORT } from './support.js';

const NAME = 'org.example.Counter';
const COUNTER = { destination: NAME, path: '/counter', interface: NAME };
const on = ({ address }, options?) => servicesOn({ env: { DBUS_SESSION_BUS_ADDRESS: address } }, options);

/** A client that sends whatever message it is given. */
async function rawClient(address: string, onMessage = (_message) => {}) {
  const handlers = { onMessage, onClose() {}, ownerOf: () => undefined, knowsOwnerOf: () => false };
  const channel = new Channel(openSocket(address, true), { keepAlive: true, timeout: undefined }, handlers);
  onTestFinished(() => channel.close('Done.'));
  await channel.authenticate({});
  await channel.call({ ...DAEMON, member: 'Hello' });
  return channel;
}

test("an app's own service works on an abstract socket", async () => {
  const daemon = await startDaemon((folder) => `unix:abstract=${folder}/bus`);
  const [server, client] = [on(daemon).sessionBus, on(daemon).sessionBus];
  const counter = new BusInterface<{ total: number }>(NAME).method('Add', 'i', 'i', async (state, [amount]) => {
    if (amount < 0) throw new BusError(`${NAME}.Negative`, 'Only upwards.');
    await server.emit({ ...COUNTER, destination: undefined, member: 'Added', signature: 'i', body: [amount] });
    return [(state.total += amount)];
  });
  await server.exportObject('/counter', { total: 1 }, [counter]);
  expect([await server.requestName(NAME), await client.requestName(NAME)]).toEqual([true, false]);
  const heard = vi.fn();
  await client.subscribe({ sender: NAME, interface: NAME, member: 'Added', signature: 'i' }, heard);
  const add = (amount) => client.call({ ...COUNTER, member: 'Add', signature: 'i', body: [amount], returns: 'i' });
  expect(await add(2)).toEqual([3]);
  expect(heard.mock.calls).toEqual([[[2]]]);
  await expect(add(-1)).rejects.toMatchObject({ errorName: `${NAME}.Negative` });
});

test("only the owner's reply counts", async () => {
  const daemon = await startDaemon();
  const other = await rawClient(daemon.address);
  const owner = await rawClient(daemon.address, async ({ member, sender, serial }) => {
    if (member !== 'Who') return;
    const reply = { type: MessageType.reply, destination: sender, replySerial: serial, signature: 's' };
    other.send({ ...reply, body: ['another'] });
    await other.call({ ...DAEMON, member: 'GetId' });
    owner.send({ ...reply, body: ['the owner'] });
  });
  await owner.call({ ...DAEMON, member: 'RequestName', signature: 'su', body: [NAME, 0] });
  expect(await on(daemon).sessionBus.call({ ...COUNTER, member: 'Who', returns: 's' })).toEqual(['the owner']);
});

test('a descriptor goes there and back, and one that nobody asked for is closed', async () => {
  const daemon = await startDaemon();
  const echo = await rawClient(daemon.address, ({ member, sender, serial, fds }) => {
    if (member === 'Echo')
      echo.send({ type: MessageType.reply, destination: sender, replySerial: serial, signature: 'h', body: fds });
  });
  await echo.call({ ...DAEMON, member: 'RequestName', signature: 'su', body: [NAME, 0] });
  const { sessionBus } = on(daemon);
  const fd = openSync(process.execPath, 'r');
  const call = { ...COUNTER, member: 'Echo', signature: 'h', body: [fd] } as const;
  const [copy] = await sessionBus.call({ ...call, returns: 'h' });
  expect([copy === fd, fstatSync(copy).ino]).toEqual([false, fstatSync(fd).ino]);

  const before = countDescriptors();
  await sessionBus.call(call);
  await expect(sessionBus.call({ ...call, returns: 's' })).rejects.toEqual(failure('protocol'));
  expect(descriptorsOf(process.execPath)).toEqual(new Set([fd, copy]));
  expect(countDescriptors()).toBeLessThanOrEqual(before);
  for (const each of [fd, copy]) closeSync(each);
  await expect(sessionBus.call(call)).rejects.toEqual(failure('invalid-argument', /EBADF/));
});

test('with the bus hung, killed and restarted, each service fails in time and then connects again', async () => {
  const daemon = await startDaemon();
  const services = on(daemon, { timeout: SHORT });
  const calls = () => [
    services.files.open(),
    services.notifications.show({ title: 'x' }),
    services.secrets.get('x'),
    services.launcher.open('https://example.invalid'),
    services.tray.show({ icon: 'folder' }),
    services.application.inhibit('idle', { reason: 'x' }),
    services.application.claimInstance({ onActivate() {} }),
  ];
  const wake = hang(daemon.pid);
  for (const result of await Promise.allSettled(calls())) expect(result).toMatchObject({ reason: failure('timeout') });
  wake();

  const idOf = async () => (await services.sessionBus.call({ ...DAEMON, member: 'GetId', returns: 's' }))[0];
  await expect.poll(idOf).toMatch(/^\w+$/);
  const first = await idOf();
  process.kill(daemon.pid, 'SIGKILL');
  await expect.poll(() => idOf().catch((error) => error)).toEqual(failure('unavailable', /Cannot reach D-Bus/));
  await startDaemon(() => daemon.address.replace(/,guid=.*/, ''));
  await expect.poll(idOf).not.toBe(first);
});

test('an abort does not wait for a hung bus', async () => {
  const daemon = await startDaemon();
  hang(daemon.pid);
  const services = on(daemon, { timeout: 2 ** 30 });
  const signal = AbortSignal.timeout(50);
  const results = await Promise.allSettled([
    services.files.open({ signal }),
    services.notifications.show({ title: 'x', signal }),
    services.secrets.get('x', { signal }),
    services.launcher.open('https://example.invalid', { signal }),
    services.tray.show({ icon: 'folder', signal }),
    services.application.inhibit('idle', { reason: 'x', signal }),
    services.application.claimInstance({ onActivate() {}, signal }),
  ]);
  for (const result of results) expect(result).toEqual({ status: 'rejected', reason: signal.reason });
});
