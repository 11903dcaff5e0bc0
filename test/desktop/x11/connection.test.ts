import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Session } from '../../../src/testing/processes/session.js';
import { startXvfb } from '../../../src/testing/x11/xvfb.js';
import {
  BLUE,
  colourAt,
  connectTo,
  fill,
  forward,
  openWindow,
  ownDesktop,
  socketOf,
  suspend,
  watch,
} from './harness.js';

/** A server that the testing kit could not use, set up by `prepare`, which gives its arguments. */
async function startServer(prepare) {
  const session = await Session.start();
  onTestFinished(() => session.close());
  const { display } = await startXvfb(session, { width: 320, height: 240 }, await prepare(session));
  return { session, display, env: { ...session.env, DISPLAY: display } };
}

async function expectWorking(env) {
  const window = (await connectTo(env)).createWindow({ title: '', size: { width: 50, height: 50 } });
  const watched = watch(window, BLUE);
  window.show();
  await expect.poll(() => window.focused).toBe(true);
  return watched;
}

describe.each([
  { path: 'shared memory' },
  { path: 'a full Unix socket', xServerArguments: ['-extension', 'MIT-SHM'] },
  { path: 'a full TCP socket', over: 'tcp' },
])('with $path', ({ xServerArguments, over }) => {
  test('timers run while the server is stopped, and the window catches up afterwards', async () => {
    const desktop = await ownDesktop({ size: { width: 2000, height: 1500 }, xServerArguments });
    const DISPLAY = over ? (await forward(desktop.env.DISPLAY, over)).display : desktop.env.DISPLAY;
    const backend = await connectTo({ ...desktop.env, DISPLAY });
    const main = await openWindow(desktop, backend, { size: { width: 2000, height: 1500 } });
    const resume = suspend(desktop.pidOf('display'));

    main.draw = (frame) => {
      fill(frame.pixels, BLUE);
      frame.present();
    };
    const { frames } = main;
    for (let tick = 0; tick < 30; tick++) {
      main.window.requestFrame();
      for (let count = 0; count < 20; count++) main.window.setTitle(`${tick} ${'long '.repeat(190)}`);
      if (tick === 20) main.window.setCursor('wait');
      await new Promise((resolve) => backend.dispatcher.addTimeout(5, resolve));
    }
    expect(main.frames - frames).toBeLessThanOrEqual(1);
    main.window.setTitle('Last');

    resume();
    await expect.poll(() => desktop.run('xprop', ['-id', main.id, 'WM_NAME'])).toContain('"Last"');
    await expect.poll(() => colourAt(desktop, [1999, 1499])).toEqual(BLUE);
  });
});

test('a server that wants a cookie gets it from the authority file', async () => {
  const [right, wrong] = ['1f', 'e0'].map((byte) => byte.repeat(16));
  const write = async (session, name, ...entries) => {
    const file = join(session.env.HOME, name);
    for (const [display, cookie] of entries) await session.run('xauth', ['-f', file, 'add', display, '.', cookie]);
    return file;
  };
  const { session, display, env } = await startServer(async (own) => [
    '-auth',
    await write(own, 'server', [':1', right]),
  ]);
  const forwarded = (await forward(display, 'tcp')).display;

  await expect(connectTo(env, { backend: 'x11' })).rejects.toThrow(/refused the connection. Set XAUTHORITY/);
  const stale = await write(session, 'stale', [display, wrong]);
  await expect(connectTo({ ...env, XAUTHORITY: stale }, { backend: 'x11' })).rejects.toThrow(
    /cookie in XAUTHORITY may be out of date/,
  );

  await write(session, '.Xauthority', [':1', wrong], [display, right]);
  await expectWorking(env);
  const ssh = await write(session, 'ssh', [forwarded.replace('127.0.0.1', 'unix'), right]);
  await expectWorking({ ...env, DISPLAY: forwarded, XAUTHORITY: ssh });
});

test('DISPLAY picks the screen', async () => {
  const { session, display, env } = await startServer(() => ['-screen', '1', '200x100x24']);
  const { id } = await expectWorking({ ...env, DISPLAY: `${display}.1` });
  const tree = await session.run('xwininfo', ['-display', `${display}.1`, '-root', '-tree']);
  expect(tree).toContain(`0x${Number(id).toString(16)}`);
  await expect(connectTo({ ...env, DISPLAY: `${display}.2` }, { backend: 'x11' })).rejects.toThrow(
    /has no such screen/,
  );
});

test('a server without 24-bit colour is refused', async () => {
  const { env } = await startServer(() => ['-screen', '0', '320x240x8']);
  await expect(connectTo(env, { backend: 'x11' })).rejects.toThrow(/has no 24-bit colour/);
});

test('the abstract socket serves where the named one is out of sight', async () => {
  const { session, display, env } = await startServer(() => []);
  await session.run('rm', [socketOf(display)]);
  await expectWorking(env);
});

test('a forwarded display that hangs up is lost, and then cannot be reached', async () => {
  const desktop = await ownDesktop();
  const tunnel = await forward(desktop.env.DISPLAY, 'tcp');
  const env = { ...desktop.env, DISPLAY: tunnel.display };
  const backend = await connectTo(env);
  const { window } = await openWindow(desktop, backend);
  const lost = new Promise((resolve) => backend.on('lost', resolve));
  await tunnel.close();
  expect(await lost).toMatchObject({ name: 'MullionError', code: 'display-lost' });
  expect(window.closed).toBe(true);
  await expect(connectTo(env, { backend: 'x11' })).rejects.toThrow(
    /Cannot connect to the X server at 127.0.0.1:.*ECONNREFUSED/,
  );
});

test('a display that hangs up halfway through the questions for a cursor is lost', async () => {
  const desktop = await ownDesktop();
  const tunnel = await forward(desktop.env.DISPLAY, 'tcp');
  const backend = await connectTo({ ...desktop.env, DISPLAY: tunnel.display });
  const { window } = await openWindow(desktop, backend);
  const lost = new Promise((resolve) => backend.on('lost', resolve));
  // That is the list of picture formats.
  tunnel.hangUpAtNextLongReply();
  window.setCursor('wait');
  expect(await lost).toMatchObject({ code: 'display-lost' });
});
