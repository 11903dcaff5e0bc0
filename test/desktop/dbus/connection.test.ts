import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test } from 'vitest';
import { DAEMON } from '../../../core/dbus/channel.js';
import { BusConnection } from '../../../core/dbus/connection.js';
import { BusError } from '../../../core/dbus/errors.js';
import { BusInterface } from '../../../core/dbus/interface.js';
import { busObject } from '../../../core/dbus/objects.js';
import { variant } from '../../../core/dbus/signature.js';
import { startDaemon } from './daemon.js';

const run = promisify(execFile);
const NAME = 'org.example.Test';
const SERVICE = { destination: NAME, path: '/test', interface: NAME };
const EVERY_TYPE = 'ybnqiuxtdsogay(sai)a{sv}a{us}';

const served = new BusInterface<{ volume: number; onHang?: () => void }>(NAME)
  .method('Echo', EVERY_TYPE, EVERY_TYPE, (_, values) => values)
  .method('Text', 's', 's', async (_, [text]) => [text])
  .method('Hang', '', '', (target) => new Promise<[]>(() => target.onHang?.()))
  .method('Refuse', '', '', () => Promise.reject(new BusError('org.example.Refused', 'No.')))
  .method('Crash', '', '', () => Promise.reject(new Error('hunter2')))
  .property(
    'Volume',
    'i',
    ({ volume }) => volume,
    (target, volume) => (target.volume = volume),
  );

async function connect(address: string, errors: unknown[] = []) {
  const connection = await BusConnection.open(address, { onError: (error) => errors.push(error) });
  onTestFinished(() => connection.close());
  return connection;
}

async function serve(address: string) {
  const errors: unknown[] = [];
  const target: { volume: number; onHang?: () => void } = { volume: 3 };
  const service = await connect(address, errors);
  service.exportSubtree('/test', (path) => (path === '/test' ? busObject(target, [served]) : undefined));
  await service.call({ ...DAEMON, member: 'RequestName', signature: 'su', body: [NAME, 0] });
  return { service, target, errors };
}

async function setUp() {
  const daemon = await startDaemon();
  return { ...daemon, ...(await serve(daemon.address)), client: await connect(daemon.address) };
}

describe('addresses', () => {
  test.each([
    ['an abstract socket', (folder: string) => `unix:abstract=${folder}/bus`],
    ['an escaped path', (folder: string) => `unix:path=${folder}/a%20b%2c%c3%a9`],
  ])('connects to %s, after an entry that fails', async (_, listen) => {
    const { address } = await startDaemon(listen);
    expect((await connect(`autolaunch:;${address}`)).name).toMatch(/^:1\.\d+$/);
  });

  test('says why each entry failed', async () => {
    const { address } = await startDaemon();
    await expect(connect(`${address.replace('/bus,', '/gone,')};autolaunch:;unix:path=%zz`)).rejects.toMatchObject({
      code: 'unavailable',
      message: expect.stringMatching(/no such socket.*only unix:path=.*% escapes/),
    });
  });
});

describe('calls', () => {
  test('every type arrives as it was sent', async () => {
    const { client } = await setUp();
    const numbers = [255, true, -5, 5, -(2 ** 31), 2 ** 32 - 1, -(2n ** 63n), 2n ** 64n - 1n, 0.1];
    const containers = [Buffer.of(0, 255), ['', []], { key: variant('as', ['x']) }, [[7, 'seven']]];
    const body = [...numbers, '-"é\n<b>%😀', '/a', 'a{sv}', ...containers];
    const call = { ...SERVICE, member: 'Echo', signature: EVERY_TYPE as string, returns: EVERY_TYPE };
    expect(await client.call({ ...call, body })).toEqual(body);
  });

  test('text that D-Bus forbids is replaced, and text larger than the socket buffer is whole', async () => {
    const { client } = await setUp();
    const echo = (text: string) =>
      client.call({ ...SERVICE, member: 'Text', signature: 's', body: [text], returns: 's' });
    const large = 'é'.repeat(2_000_000);
    const [[forbidden], [whole]] = await Promise.all([echo('a\0b\ud800'), echo(large)]);
    expect(forbidden).toBe('a\ufffdb\ufffd');
    expect(whole === large).toBe(true);
  });

  test('a bad message is refused without quoting it, and the connection lives', async () => {
    const { client } = await setUp();
    const call = { ...SERVICE, member: 'Text', signature: 's' as string, body: ['x'], returns: 's' };
    const faults = [{ path: 'a b' }, { member: '1' }, { destination: '' }, { signature: 'i', body: ['hunter2'] }];
    for (const fault of [...faults, { signature: 'a' }, { body: [] }, { signature: 'o', body: ['hunter2'] }]) {
      const error = await client.call({ ...call, ...fault }).catch((reason) => reason);
      expect(error, JSON.stringify(fault)).toMatchObject({ code: 'invalid-argument' });
      expect(error.message).not.toContain('hunter2');
    }
    expect(await client.call(call)).toEqual(['x']);
  });

  test('failures have their own codes', async () => {
    const { client, errors } = await setUp();
    const fails = (call: object) => expect(client.call({ ...SERVICE, member: 'Hang', ...call })).rejects;
    await fails({ timeout: 20 }).toMatchObject({ code: 'timeout' });
    await fails({ signal: AbortSignal.timeout(20) }).toMatchObject({ name: 'TimeoutError' });
    await fails({ destination: 'org.example.Absent' }).toMatchObject({ code: 'unavailable' });
    await fails({ member: 'Refuse' }).toMatchObject({ errorName: 'org.example.Refused' });
    await fails({ member: 'Text', signature: 's', body: [''], returns: 'i' }).toMatchObject({ code: 'protocol' });
    await fails({ member: 'Text' }).toMatchObject({ errorName: 'org.freedesktop.DBus.Error.InvalidArgs' });
    await fails({ member: 'Other' }).toMatchObject({ errorName: 'org.freedesktop.DBus.Error.UnknownMethod' });
    await fails({ path: '/test/x' }).toMatchObject({ errorName: 'org.freedesktop.DBus.Error.UnknownObject' });
    expect(errors).toEqual([]);
    await fails({ member: 'Crash' }).toMatchObject({ message: expect.not.stringContaining('hunter2') });
    expect(errors).toEqual([new Error('hunter2')]);
  });

  test.each(['service', 'daemon'])('a call fails at once when its %s ends', async (which) => {
    const { client, service, target, pid } = await setUp();
    target.onHang = () => (which === 'service' ? service.close() : process.kill(pid, 'SIGKILL'));
    const call = client.call({ ...SERVICE, member: 'Hang', timeout: Infinity });
    await expect(call).rejects.toMatchObject({ code: 'unavailable' });
    expect(await service.closed).toMatchObject({ code: 'unavailable' });
  });

  test('gdbus introspects an exported object, and sets its property', async () => {
    const { address, target } = await setUp();
    const gdbus = async (verb: string, ...rest: string[]) =>
      (await run('gdbus', [verb, '--address', address, '--dest', NAME, ...rest])).stdout;
    await gdbus('call', '-o', '/test', '-m', 'org.freedesktop.DBus.Properties.Set', NAME, 'Volume', '<9>');
    expect(target.volume).toBe(9);
    expect(await gdbus('introspect', '-o', '/', '--recurse')).toContain('readwrite i Volume = 9');
  });
});

test('signals count only from the current owner of a name', async () => {
  const { address, client, service } = await setUp();
  const heard: string[] = [];
  const owners: unknown[] = [];
  const signal = { path: '/test', interface: NAME, member: 'Said', signature: 's' } as const;
  const say = async (from: BusConnection, text: string) => {
    from.emit({ ...signal, body: [text] });
    await from.call({ destination: client.name, path: '/', interface: 'org.freedesktop.DBus.Peer', member: 'Ping' });
  };
  const stop = await client.subscribe({ ...signal, sender: NAME }, ([text]) => heard.push(text));
  await client.watchOwner(NAME, (owner) => owners.push(owner));
  // This makes the bus deliver the former owner's signals too.
  await client.subscribe({ ...signal, sender: service.name }, () => {});

  await say(service, 'first owner');
  await service.call({ ...DAEMON, member: 'ReleaseName', signature: 's', body: [NAME] });
  const next = (await serve(address)).service;
  await say(service, 'former owner');
  await say(next, 'second owner');
  stop();
  await say(next, 'too late');
  expect(heard).toEqual(['first owner', 'second owner']);
  expect(owners).toEqual([service.name, undefined, next.name]);
});

describe('the process ends by itself', () => {
  const runScript = async (script: string) => {
    const { address, pid } = await startDaemon();
    const prelude = `
      import { BusConnection } from './dist/core/dbus/connection.js';
      const open = (options) => BusConnection.open('${address}', { onError: console.log, ...options });
      const hang = () => process.kill(${pid}, 'SIGSTOP');`;
    return (await run(process.execPath, ['--input-type=module', '-e', prelude + script], { timeout: 20_000 })).stdout;
  };

  test('with a connection open, but only after the answer it waits for', async () => {
    expect(await runScript('console.log((await open()).name)')).toMatch(/^:1\./);
  });

  test('in mid-handshake', async () => {
    expect(await runScript('hang(); open({ keepAlive: false }).finally(() => console.log("settled"))')).toBe('');
  });

  test('at the deadline of a handshake', async () => {
    expect(await runScript('hang(); open({ timeout: 50 }).catch(({ code }) => console.log(code))')).toBe('timeout\n');
  });

  test('with output that a hung daemon does not read', async () => {
    const emit = `bus.emit({ path: '/', interface: 'a.b', member: 'C', signature: 's', body: ['x'.repeat(4e6)] })`;
    expect(await runScript(`const bus = await open(); hang(); ${emit}; console.log('sent')`)).toBe('sent\n');
  });
});
