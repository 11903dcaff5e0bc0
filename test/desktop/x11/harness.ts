import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { startDesktop } from 'mullion/testing';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { createBackend } from '../../../backends/index.js';
import { XConnection } from '../../../src/testing/x11/connection.js';

export const RED = [200, 30, 40];
export const GREEN = [20, 180, 60];
export const BLUE = [10, 50, 220];

export const WITH_AND_WITHOUT_MANAGER = [
  ['with openbox', { windowManager: true }],
  ['with no window manager', { windowManager: false }],
] as const;

/** One desktop for the tests of a suite. The fields are set before the first of them. */
export function shareDesktop(options = {}) {
  const shared = { desktop: undefined };
  beforeAll(async () => void (shared.desktop = await startDesktop({ buses: false, ...options })));
  afterAll(() => shared.desktop?.close());
  return shared;
}

/** A desktop for one test, which may break it. */
export async function ownDesktop(options = {}) {
  const desktop = await startDesktop({ buses: false, windowManager: false, ...options });
  onTestFinished(() => desktop.close());
  return desktop;
}

/** A backend that closes with the test, and fails it if anything reached the error sink. */
export async function connectTo(env, options = {}) {
  const errors = [];
  const backend = await createBackend({ env, onError: (error) => errors.push(error), ...options });
  onTestFinished(() => {
    backend.close();
    expect(errors).toEqual([]);
  });
  return backend;
}

export function fill({ data, stride, width, height }, [red, green, blue], rect = { x: 0, y: 0, width, height }) {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  const pixel = Buffer.from([blue, green, red, 255]);
  for (let y = rect.y; y < rect.y + rect.height; y++) {
    bytes.fill(pixel, y * stride + 4 * rect.x, y * stride + 4 * (rect.x + rect.width));
  }
}

/** Records a surface's events, and draws its frames with `draw`, which a test may replace. */
export function watch(surface, colour) {
  const watched = {
    id: String(surface.driver?.id),
    frames: 0,
    input: [],
    draw(frame) {
      fill(frame.pixels, colour);
      // The window's background takes the last pixel's colour, and must not pass for a frame.
      fill(frame.pixels, [1, 2, 3], { x: frame.pixels.width - 1, y: frame.pixels.height - 1, width: 1, height: 1 });
      frame.present();
    },
    inputOf: (...types) => watched.input.filter(({ type }) => types.includes(type)),
    /** The pixel of the screen that a logical point of the surface lies on. */
    at: (x, y) =>
      [surface.screenPosition.x + x, surface.screenPosition.y + y].map((n) => Math.round(n * surface.scale)),
  };
  surface.on('frame', (frame) => {
    watched.frames++;
    watched.draw(frame);
  });
  surface.on('input', (event) => watched.input.push(event));
  return watched;
}

export async function colourAt(desktop, [x, y]) {
  return (await desktop.screenshot()).pixelAt(x, y).slice(0, 3);
}

/** Shows a window, and waits until it has the focus and is on the screen. */
export async function openWindow(desktop, backend, { colour = RED, ...options } = {}) {
  const window = backend.createWindow({ title: 'Test', size: { width: 300, height: 200 }, ...options });
  const watched = watch(window, colour);
  window.show();
  await expect.poll(() => window.focused).toBe(true);
  await expect.poll(() => colourAt(desktop, watched.at(0, 0))).toEqual(colour);
  return Object.assign(watched, { window });
}

export async function moveWindow(desktop, { id, window }, x, y) {
  const before = window.screenPosition;
  await desktop.run('xdotool', ['windowmove', id, String(x), String(y)]);
  await expect.poll(() => window.screenPosition).not.toEqual(before);
}

/** A window's place and size, as the server has them. */
export async function geometryOf(desktop, id) {
  const info = await desktop.run('xwininfo', ['-id', id]);
  const [x, y, width, height] = ['Absolute upper-left X', 'Absolute upper-left Y', 'Width', 'Height'].map((name) =>
    Number(new RegExp(`${name}: +(-?\\d+)`).exec(info)[1]),
  );
  return { x, y, width, height };
}

export function socketOf(display) {
  return `/tmp/.X11-unix/X${display.slice(1)}`;
}

/** Another client, for the requests that no command-line tool makes. */
export async function otherClient(desktop) {
  const client = await XConnection.open(socketOf(desktop.env.DISPLAY));
  onTestFinished(() => client.close());
  return client;
}

/** How many of our pixel buffers a process has mapped. */
export function sharedBuffersOf(pid) {
  return readFileSync(`/proc/${pid}/maps`, 'utf8').split('memfd:mullion-pixels').length - 1;
}

/** Forwards a display's bytes but no descriptors: over TCP as `ssh -X` does, or over a Unix socket as a sandbox may. */
export async function forward(display, over: 'tcp' | 'unix') {
  let local;
  do local = `:${randomInt(20_000, 60_000)}`;
  while (existsSync(socketOf(local)));
  const address = over === 'tcp' ? { host: '127.0.0.1', port: 0 } : { path: socketOf(local) };
  const failing = new Int32Array(new SharedArrayBuffer(4));
  const workerData = { address, upstream: socketOf(display), failing };
  const relay = new Worker(new URL('relay.mjs', import.meta.url), { workerData });
  const close = async () => void (await relay.terminate());
  onTestFinished(close);
  const [{ port }] = await once(relay, 'message');
  const hangUpAtNextLongReply = () => void Atomics.store(failing, 0, 1);
  return { display: over === 'tcp' ? `127.0.0.1:${port - 6000}.0` : local, close, hangUpAtNextLongReply };
}

/** Stops a process of the desktop until the returned function is called, or the test ends. */
export function suspend(pid) {
  let stopped = true;
  const resume = () => {
    if (stopped) process.kill(pid, 'SIGCONT');
    stopped = false;
  };
  process.kill(pid, 'SIGSTOP');
  onTestFinished(resume);
  return resume;
}
