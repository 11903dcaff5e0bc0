import { describe, expect, onTestFinished, test } from 'vitest';
import {
  colourAt,
  connectTo,
  geometryOf,
  GREEN,
  moveWindow,
  openWindow,
  otherClient,
  ownDesktop,
  RED,
  shareDesktop,
  suspend,
  watch,
  WITH_AND_WITHOUT_MANAGER,
} from './harness.js';

const INTERN_ATOM = 16;
const SEND_EVENT = 25;
const CLIENT_MESSAGE = 33;

/** Sends a `WM_PROTOCOLS` message as a window manager does. */
async function sendProtocol(desktop, id, protocol) {
  const client = await otherClient(desktop);
  const atom = async (name) => (await client.ask(INTERN_ATOM, 0, [[4, name.length]], name)).readUInt32LE(8);
  const event = [CLIENT_MESSAGE | (32 << 8), +id, await atom('WM_PROTOCOLS'), await atom(protocol), 0, +id, 0, 0];
  client.send(
    SEND_EVENT,
    0,
    [+id, 0, ...event].map((value) => [4, value]),
  );
  await client.sync();
}

describe.each(WITH_AND_WITHOUT_MANAGER)('%s', (_, options) => {
  const shared = shareDesktop(options);

  async function open(windowOptions = {}) {
    const { desktop } = shared;
    const backend = await connectTo(desktop.env, { appId: 'org.example.Test' });
    const main = await openWindow(desktop, backend, windowOptions);
    const xprop = (name) => desktop.run('xprop', ['-id', main.id, name]);
    const mapState = async () => /Map State: (\w+)/.exec(await desktop.run('xwininfo', ['-id', main.id]))[1];
    return { desktop, backend, main, window: main.window, xprop, mapState };
  }

  test('the window carries its title in UTF-8, its class and its process', async () => {
    const { window, xprop } = await open({ title: 'Zoë 日本 🎉' });
    expect(await xprop('_NET_WM_NAME')).toBe('_NET_WM_NAME(UTF8_STRING) = "Zoë 日本 🎉"\n');
    expect(await xprop('WM_CLASS')).toBe('WM_CLASS(STRING) = "org.example.Test", "org.example.Test"\n');
    expect(await xprop('_NET_WM_PID')).toBe(`_NET_WM_PID(CARDINAL) = ${process.pid}\n`);
    expect(await xprop('WM_PROTOCOLS')).toMatch(/WM_DELETE_WINDOW, _NET_WM_PING/);
    window.setTitle('Plain');
    await expect.poll(() => xprop('WM_NAME')).toBe('WM_NAME(STRING) = "Plain"\n');
  });

  test('hiding withdraws the window, and the last of many quick changes wins', async () => {
    const { desktop, main, window, mapState } = await open();
    window.hide();
    await expect.poll(mapState).toBe('IsUnMapped');
    const showUntilDrawn = () =>
      new Promise((resolve) => {
        const stop = window.on('frame', () => setImmediate(resolve, stop()));
        window.show();
      });
    for (let round = 0; round < 10; round++) {
      await showUntilDrawn();
      window.hide();
    }
    await expect.poll(mapState).toBe('IsUnMapped');
    window.show();
    await expect.poll(() => colourAt(desktop, main.at(5, 5))).toEqual(RED);
    await expect.poll(() => window.focused).toBe(true);
  });

  test('a request to close can be vetoed', async () => {
    const { desktop, main, window } = await open();
    let requests = 0;
    window.on('closerequest', (request) => ++requests === 1 && request.preventDefault());
    const ask = () =>
      options.windowManager ? desktop.keyboard.press('Alt+F4') : sendProtocol(desktop, main.id, 'WM_DELETE_WINDOW');
    await ask();
    await expect.poll(() => requests).toBe(1);
    expect(window.closed).toBe(false);
    await ask();
    await expect.poll(() => window.closed).toBe(true);
    await expect.poll(() => desktop.run('xwininfo', ['-root', '-tree'])).not.toContain('org.example.Test');
  });

  test('a window that another client destroys counts as closed', async () => {
    const { desktop, main, window } = await open();
    await desktop.run('xdotool', ['windowclose', main.id]);
    await expect.poll(() => window.closed).toBe(true);
  });

  test('a ping goes back to the root window', async () => {
    const { desktop, main } = await open();
    const [root] = /0x\w+/.exec(await desktop.run('xwininfo', ['-root']));
    const xev = await desktop.launch('stdbuf', ['-oL', 'xev', '-root', '-event', 'substructure']);
    onTestFinished(() => xev.close());
    // xev does not say when it has begun to listen.
    await expect
      .poll(() => sendProtocol(desktop, main.id, '_NET_WM_PING').then(() => xev.stdout))
      .toMatch(new RegExp(`ClientMessage.* window ${root},\\n.*WM_PROTOCOLS`));
  });

  test('moves and resizes by others are followed', async () => {
    const { desktop, main, window } = await open();
    await moveWindow(desktop, main, 123, 77);
    await desktop.run('xdotool', ['windowsize', main.id, '420', '310']);
    await expect.poll(() => window.size).toEqual({ width: 420, height: 310 });
    expect({ ...window.screenPosition, ...window.size }).toEqual(await geometryOf(desktop, main.id));
    await expect.poll(() => colourAt(desktop, main.at(415, 305))).toEqual(RED);
  });

  test('size limits are published, applied and lifted', async () => {
    const limits = { minSize: { width: 200, height: 100 }, maxSize: { width: 400, height: 300 } };
    const { desktop, main, window, xprop } = await open(limits);
    expect(await xprop('WM_NORMAL_HINTS')).toMatch(/minimum size: 200 by 100\n.*maximum size: 400 by 300/);
    window.setSizeLimits({ width: 500, height: 350 }, undefined);
    await expect.poll(() => geometryOf(desktop, main.id)).toMatchObject({ width: 500, height: 350 });
    expect(await xprop('WM_NORMAL_HINTS')).not.toContain('maximum');
  });

  test('the focus follows a click, a request and a close, and keys follow the focus', async () => {
    const { desktop, backend, main: first } = await open();
    await moveWindow(desktop, first, 900, 500);
    const second = await openWindow(desktop, backend, { colour: GREEN });
    const typeInto = async (target, key) => {
      await expect.poll(() => [first, second].filter(({ window }) => window.focused)).toEqual([target]);
      await desktop.keyboard.press(key);
      await expect.poll(() => target.inputOf('keyup').at(-1)?.key).toBe(key);
    };
    await typeInto(second, 'a');
    await desktop.pointer.click(...first.at(20, 20));
    await typeInto(first, 'b');
    second.window.focus();
    await typeInto(second, 'c');
    second.window.close();
    await typeInto(first, 'd');
    expect([first, second].map((each) => each.inputOf('keydown').map(({ key }) => key))).toEqual([
      ['b', 'd'],
      ['a', 'c'],
    ]);
  });

  test('buttons 1 to 9 are five buttons and two wheels, and a click is no crossing', async () => {
    const { desktop, main } = await open();
    await desktop.pointer.move(...main.at(30, 40));
    await desktop.run(
      'xdotool',
      [1, 2, 3, 4, 5, 6, 7, 8, 9].flatMap((button) => ['click', '--delay', '1', `${button}`]),
    );
    await expect
      .poll(() => main.inputOf('pointerup', 'wheel', 'pointerleave').map((e) => e.button ?? [e.deltaX, e.deltaY]))
      .toEqual(['primary', 'middle', 'secondary', [0, -48], [0, 48], [-48, 0], [48, 0], 'back', 'forward']);
  });

  test('each cursor has its own picture, and "none" has none', async () => {
    const { desktop, main, window } = await open();
    const client = await otherClient(desktop);
    const xfixes = await client.extension('XFIXES');
    const [QUERY_VERSION, GET_CURSOR_IMAGE] = [0, 4];
    await client.ask(xfixes, QUERY_VERSION, [
      [4, 2],
      [4, 0],
    ]);
    const picture = async () => (await client.ask(xfixes, GET_CURSOR_IMAGE)).subarray(32).toString('hex');
    await desktop.pointer.move(...main.at(30, 40));
    window.setCursor('none');
    await expect.poll(picture).toMatch(/^0*$/);
    const seen = [await picture()];
    for (const cursor of ['text', 'pointer', 'ew-resize', 'not-allowed', 'default']) {
      window.setCursor(cursor);
      await expect.poll(async () => seen.includes(await picture())).toBe(false);
      seen.push(await picture());
    }
    window.setCursor('text');
    await expect.poll(picture).toBe(seen[1]);
  });

  if (!options.windowManager) return;

  test('a minimised window draws nothing, and catches up when it returns', async () => {
    const { desktop, backend, main, window, mapState } = await open();
    await desktop.run('xdotool', ['windowminimize', main.id]);
    await expect.poll(mapState).toBe('IsUnMapped');
    const other = await openWindow(desktop, backend, { colour: GREEN });
    const { frames } = main;
    window.requestFrame();
    other.window.resize({ width: 50, height: 50 });
    await expect.poll(() => other.window.size.width).toBe(50);
    expect(main.frames).toBe(frames);
    other.window.close();
    await desktop.run('xdotool', ['windowactivate', main.id]);
    await expect.poll(() => main.frames).toBe(frames + 1);
    await expect.poll(() => colourAt(desktop, main.at(5, 5))).toEqual(RED);
  });
});

test('a window hidden while a stalled window manager held its request to map stays hidden', async () => {
  const desktop = await ownDesktop({ windowManager: true });
  const backend = await connectTo(desktop.env);
  const resume = suspend(desktop.pidOf('window-manager'));
  const window = backend.createWindow({ title: 'Late', size: { width: 600, height: 400 } });
  const late = watch(window, GREEN);
  window.show();
  await expect.poll(() => late.frames).toBe(1);
  window.hide();
  resume();
  await openWindow(desktop, backend);
  await expect.poll(() => desktop.run('xwininfo', ['-id', late.id])).toContain('IsUnMapped');
  expect((await desktop.run('xprop', ['-root', '_NET_CLIENT_LIST'])).match(/0x/g)).toHaveLength(1);
});

test('a window outlives its window manager, and then takes the focus by itself', async () => {
  const desktop = await ownDesktop({ windowManager: true });
  const main = await openWindow(desktop, await connectTo(desktop.env));
  process.kill(desktop.pidOf('window-manager'), 'SIGKILL');
  await expect.poll(() => desktop.run('xwininfo', ['-id', main.id, '-tree'])).toMatch(/Parent window.*the root window/);
  await expect.poll(async () => (await desktop.run('xdotool', ['getwindowfocus', '-f'])).trim()).toBe(main.id);
  await expect.poll(() => main.window.focused).toBe(true);
  await expect.poll(() => colourAt(desktop, main.at(0, 0))).toEqual(RED);
});
