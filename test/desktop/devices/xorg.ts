// The real Xorg with no hardware: the dummy screen, and devices of the "inputtest" driver, which sockets feed.
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { vi } from 'vitest';
import { socketOf } from '../x11/harness.js';
import { SCREEN } from '../conformance/displays.js';

// From xf86-input-inputtest-protocol.h and XI2.h.
const Message = { version: 0, sync: 1, motion: 2, touch: 6, pinch: 7 };
const TOUCH = { start: 18, move: 19, end: 20 };
const PINCH = { start: 27, move: 28, end: 29 };
const AXIS_MAXIMUM = 0xffff;
const DEVICES = { screen: 'Touch', pad: 'PointerGesture', mouse: 'Pointer' };

function configuration(folder) {
  const section = (name, ...lines) => [`Section "${name}"`, ...lines, 'EndSection'];
  const display = ['SubSection "Display"', 'Depth 24', `Virtual ${SCREEN.width} ${SCREEN.height}`, 'EndSubSection'];
  const names = Object.keys(DEVICES);
  return [
    section('ServerFlags', ...['Devices', 'GPU'].map((kind) => `Option "AutoAdd${kind}" "off"`)),
    section('Device', 'Identifier "card"', 'Driver "dummy"', 'VideoRam 16384'),
    section('Screen', 'Identifier "main"', 'Device "card"', 'DefaultDepth 24', ...display),
    ...names.map((name) => {
      const options = [`Option "SocketPath" "${join(folder, name)}"`, `Option "DeviceType" "${DEVICES[name]}"`];
      return section('InputDevice', `Identifier "${name}"`, 'Driver "inputtest"', ...options);
    }),
    section('ServerLayout', 'Identifier "all"', 'Screen "main"', ...names.map((name) => `InputDevice "${name}"`)),
  ]
    .flat()
    .join('\n');
}

/** `axes` maps the number of an axis to its value. */
function withAxes(first, second, axes) {
  const body = Buffer.alloc(8 + 16 + 2 * 64 * 8);
  body.writeUInt32LE(second, body.writeUInt32LE(first));
  for (const [axis, value] of Object.entries(axes)) {
    body[12] |= 1 << axis;
    body.writeDoubleLE(value, 24 + 8 * axis);
  }
  return body;
}

async function openDevice(path) {
  const attempt = async () => {
    const opened = connect(path);
    await once(opened, 'connect');
    return opened;
  };
  const socket = (await vi.waitFor(attempt, { timeout: 30_000 })).on('error', () => {}).unref();
  const write = (type, body = Buffer.alloc(0)) =>
    socket.write(Buffer.concat([Buffer.from(Uint32Array.of(8 + body.length, type).buffer), body]));
  write(Message.version, Buffer.from([1, 0, 1, 0]));
  await once(socket, 'data');
  return async (type, body) => {
    write(type, body);
    write(Message.sync);
    await once(socket, 'data');
  };
}

/** Starts it among the processes of `desktop`, whose own display stays unused. */
export async function startXorg(desktop) {
  const folder = desktop.env.TMPDIR;
  let DISPLAY;
  do DISPLAY = `:${randomInt(20_000, 60_000)}`;
  while (existsSync(socketOf(DISPLAY)));
  writeFileSync(join(folder, 'xorg.conf'), `${configuration(folder)}\n`);
  const files = ['-config', join(folder, 'xorg.conf'), '-configdir', folder, '-logfile', join(folder, 'xorg.log')];
  // /usr/bin/Xorg may be a wrapper that admits only users at the console.
  const server = await desktop.launch('/usr/lib/xorg/Xorg', [
    DISPLAY,
    ...files,
    '-noreset',
    '-nolisten',
    'tcp',
    '-displayfd',
    '1',
  ]);
  const [screen, pad, mouse] = await Promise.all(Object.keys(DEVICES).map((name) => openDevice(join(folder, name))));
  await server.waitForOutput(`${DISPLAY.slice(1)}\n`);
  return {
    env: { ...desktop.env, DISPLAY },
    move: (x, y) => desktop.run('xdotool', ['mousemove', String(x), String(y)], { env: { DISPLAY } }),
    touch: (phase, id, x, y) =>
      screen(
        Message.touch,
        withAxes(id, TOUCH[phase], [(x * AXIS_MAXIMUM) / SCREEN.width, (y * AXIS_MAXIMUM) / SCREEN.height]),
      ),
    /** A notch is 120. */
    scroll: (device, x, y) => ({ pad, mouse })[device](Message.motion, withAxes(0, 0, { 2: x, 3: y })),
    pinch(phase, scale, turn) {
      const fingers = 2;
      const parts = [Uint16Array.of(PINCH[phase], fingers, 0, 0), Float64Array.of(0, 0, 0, 0, scale, turn)];
      return pad(Message.pinch, Buffer.concat(parts.map(({ buffer }) => Buffer.from(buffer))));
    },
  };
}
