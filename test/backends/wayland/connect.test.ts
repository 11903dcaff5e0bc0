import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { connectWayland } from '../../../backends/wayland/backend.js';
import { Dispatcher } from '../../../core/dispatcher.js';

const folder = mkdtempSync(join(tmpdir(), 'mullion-wayland-'));
afterAll(() => rmSync(folder, { recursive: true }));

const contextOf = (env) => ({ dispatcher: new Dispatcher(), appId: 'org.example.Test', scale: undefined, env });
const failureOf = (env, connect = connectWayland) =>
  connect(contextOf(env)).then(
    () => 'connected',
    ({ name, code, message }) => `${name} ${code}: ${message}`,
  );

/** A stand-in for a faulty compositor. `clients` counts the connections that are still open. */
async function serve(name, onData) {
  const state = { path: join(folder, name), clients: 0, accepted: 0 };
  const server = createServer((socket) => {
    state.clients++;
    state.accepted++;
    socket.on('data', () => onData(socket)).on('close', () => state.clients--);
  });
  await once(server.listen(state.path), 'listening');
  onTestFinished(() => void server.close());
  return state;
}

test.each([
  [{}, /WAYLAND_DISPLAY is not set/],
  [{ WAYLAND_DISPLAY: 'wayland-0' }, /XDG_RUNTIME_DIR.* is not set/],
  [{ WAYLAND_DISPLAY: 'gone', XDG_RUNTIME_DIR: folder }, /\/gone: there is no such socket/],
  [{ WAYLAND_DISPLAY: join(folder, 'x'.repeat(200)) }, /107 bytes at most/],
  [{ WAYLAND_SOCKET: 'three' }, /WAYLAND_SOCKET is three, which is not an open socket/],
  [{ WAYLAND_SOCKET: '99999' }, /not an open socket/],
])('%j is refused with the reason', async (env, reason) => {
  const failure = await failureOf(env);
  expect(failure).toMatch(/^MullionError unavailable/);
  expect(failure).toMatch(reason);
});

test('a WAYLAND_SOCKET that is some other file is left open', async () => {
  const fd = openSync(import.meta.filename, 'r');
  expect(await failureOf({ WAYLAND_SOCKET: String(fd) })).toMatch(/not an open socket/);
  expect(() => closeSync(fd)).not.toThrow();
});

test('a socket left by a dead compositor is refused, and leaks no descriptor', async () => {
  const server = createServer();
  await once(server.listen(join(folder, 'live')), 'listening');
  renameSync(join(folder, 'live'), join(folder, 'stale'));
  await once(server.close(), 'close');

  const before = readdirSync('/proc/self/fd');
  expect(await failureOf({ WAYLAND_DISPLAY: 'stale', XDG_RUNTIME_DIR: folder })).toMatch(/nothing is listening there/);
  expect(readdirSync('/proc/self/fd')).toEqual(before);
});

const syncDone = new Uint8Array(Uint32Array.of(3, 12 << 16, 0).buffer);

test.each([
  ['hangs', () => {}, /^MullionError timeout: .*waiting for the compositor at .*hangs/],
  ['hangs-up', (socket) => socket.destroy(), /^MullionError display-lost: The compositor closed the connection/],
  ['has-no-shell', (socket) => socket.write(syncDone), /^MullionError unsupported: .* does not offer xdg_wm_base/],
  [
    'babbles',
    (socket) => socket.write(new Uint8Array(Uint32Array.of(2, (8 << 16) | 99).buffer)),
    / protocol: .*failed/,
  ],
])('a compositor that %s gives an error, and its connection is closed', async (name, onData, reason) => {
  const compositor = await serve(name, onData);
  expect(await failureOf({ WAYLAND_DISPLAY: compositor.path })).toMatch(reason);
  await expect.poll(() => compositor).toMatchObject({ accepted: 1, clients: 0 });
});

test('a missing libwayland-client names its package', async () => {
  vi.resetModules();
  vi.doMock('../../../native/ffi.js', async (importOriginal) => {
    const ffi = await importOriginal();
    const defineLibrary = (source, bind) =>
      ffi.defineLibrary({ ...source, soname: source.soname.replace('wayland-client', 'absent') }, bind);
    return { ...ffi, defineLibrary };
  });
  const fresh = await import('../../../backends/wayland/backend.js');
  const failure = await failureOf({ WAYLAND_DISPLAY: join(folder, 'any') }, fresh.connectWayland);
  expect(failure).toMatch(/^MullionError missing-library: .*libwayland-client0/);
});
