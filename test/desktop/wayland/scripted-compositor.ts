// A stand-in for the protocols that no compositor here offers or can be made to use: fractional-scale, the
// capabilities of xdg-shell 5, and touchpad gestures. It shows nothing, and records each request.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { wp_fractional_scale_manager_v1 } from '../../../backends/wayland/generated/fractional-scale.js';
import { zwp_pointer_gestures_v1 } from '../../../backends/wayland/generated/pointer-gestures.js';
import { wp_viewporter } from '../../../backends/wayland/generated/viewporter.js';
import { wl_compositor, wl_display, wl_seat, wl_shm } from '../../../backends/wayland/generated/wayland.js';
import { xdg_wm_base } from '../../../backends/wayland/generated/xdg-shell.js';

const GLOBALS = [
  wl_compositor,
  wl_shm,
  wl_seat,
  xdg_wm_base,
  wp_viewporter,
  wp_fractional_scale_manager_v1,
  zwp_pointer_gestures_v1,
];
const POINTER = 1;

const word = (value) => Buffer.from(Int32Array.of(value).buffer);
const counted = (bytes) => Buffer.concat([word(bytes.length), bytes], 4 + 4 * Math.ceil(bytes.length / 4));
// Descriptors travel beside the bytes, and Node drops them.
const lettersOf = (declaration) => [declaration].flat()[0].match(/[iufsona]/g) ?? [];

function encode(letter, value) {
  if (letter === 's') return counted(Buffer.from(`${value}\0`));
  if (letter === 'a') return counted(Buffer.concat(value.map(word)));
  return word(letter === 'f' ? value * 256 : value);
}

export async function startScriptedCompositor() {
  const objects = new Map([[1, wl_display]]);
  const requests = [];
  let client;

  const idOf = (name) => [...objects].findLast(([, declaration]) => declaration.name === name)[0];
  function sendTo(id, event, ...values) {
    const { events } = objects.get(id);
    const body = Buffer.concat(lettersOf(events[event]).map((letter, index) => encode(letter, values[index])));
    client.write(Buffer.concat([word(id), word(((8 + body.length) << 16) | Object.keys(events).indexOf(event)), body]));
  }

  function handle(message) {
    const target = objects.get(message.readUInt32LE(0));
    const [name, declaration] = Object.entries(target.requests)[message.readUInt16LE(4)];
    let at = 8;
    const values = lettersOf(declaration).map((letter) => {
      const value = message.readInt32LE(at);
      at += 4 + ('sa'.includes(letter) ? 4 * Math.ceil(value / 4) : 0);
      return value;
    });
    const created = values[lettersOf(declaration).indexOf('n')];
    if (created) objects.set(created, name === 'bind' ? GLOBALS[values[0] - 1] : declaration[1]());
    requests.push([`${target.name}.${name}`, ...values]);
    if (name === 'get_registry')
      GLOBALS.forEach((global, index) => sendTo(created, 'global', index + 1, global.name, global.version));
    if (objects.get(created) === wl_seat) sendTo(created, 'capabilities', POINTER);
    if (name === 'sync' || name === 'frame') sendTo(created, 'done', 0);
  }

  const server = createServer((socket) => {
    let unread = Buffer.alloc(0);
    client = socket
      .on('error', () => {})
      .on('data', (bytes) => {
        unread = Buffer.concat([unread, bytes]);
        for (
          let size;
          unread.length >= 8 && unread.length >= (size = unread.readUInt16LE(6));
          unread = unread.subarray(size)
        )
          handle(unread);
      });
  });
  const folder = mkdtempSync(join(tmpdir(), 'mullion-compositor-'));
  onTestFinished(() => {
    server.close();
    rmSync(folder, { recursive: true });
  });
  await once(server.listen(join(folder, 'socket')), 'listening');

  return {
    env: { WAYLAND_DISPLAY: join(folder, 'socket') },
    idOf,
    /** The arguments of each such request so far. */
    received: (name) => requests.filter(([each]) => each === name).map(([, ...values]) => values),
    /** Sends an event, such as `wl_pointer.enter`, from the newest object of its interface. */
    send(name, ...values) {
      const [owner, event] = name.split('.');
      sendTo(idOf(owner), event, ...values);
    },
  };
}
