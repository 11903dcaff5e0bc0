import { chmodSync, chownSync, symlinkSync, writeFileSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { openConnection } from '../../../backends/wayland/connection.js';
import { Dispatcher } from '../../../core/dispatcher.js';
import { MullionError } from '../../../core/errors.js';
import type { DisplayOptions, DisplayServer } from '../display-server.js';
import type { Session } from '../processes/session.js';
import type { Capture } from '../screenshot.js';
import { DEFAULT_TIMEOUT } from '../waiting.js';
import { createWaylandDevices } from './devices.js';
import { listWindows, windowAt } from './windows.js';

const NOBODY = { uid: 65_534, gid: 65_534 };

/** sway with one headless output. Windows are tiled and have no border, so a lone one fills the screen. */
export async function startSway(session: Session, options: DisplayOptions): Promise<DisplayServer> {
  const folder = session.makeFolder('sway');
  const config = join(folder, 'config');
  writeFileSync(config, configuration(options));
  chmodSync(config, 0o644);
  // sway refuses to run as root. Its clients stay root.
  const identity = process.geteuid?.() === 0 ? NOBODY : undefined;
  if (identity) chownSync(folder, identity.uid, identity.gid);

  const ipc = join(folder, 'ipc');
  const sway = await session.launch('sway', ['--unsupported-gpu', '--config', config], {
    ...identity,
    cwd: folder,
    env: {
      HOME: folder,
      XDG_RUNTIME_DIR: folder,
      XDG_CACHE_HOME: folder,
      XDG_CONFIG_HOME: folder,
      XDG_DATA_HOME: folder,
      SWAYSOCK: ipc,
      WLR_BACKENDS: 'headless',
      WLR_RENDERER: 'pixman',
      WLR_LIBINPUT_NO_DEVICES: '1',
    },
  });
  const [, name = ''] = await sway.waitForOutput(/^Serving (\S+)\n/m);
  symlinkSync(join(folder, name), join(session.runtimeDirectory, name));
  Object.assign(session.env, { WAYLAND_DISPLAY: name, SWAYSOCK: ipc, XDG_SESSION_TYPE: 'wayland' });

  const connection = await openConnection({ dispatcher: new Dispatcher(), env: session.env, timeout: DEFAULT_TIMEOUT });
  return {
    ...createWaylandDevices(connection, options.size, session.directory),
    pids: { display: sway.pid, 'window-manager': sway.pid },
    capture: () => capture(session),
    windowRects: () => listWindows(session),
    windowAt: ({ x, y }) => windowAt(session, { x: x / options.scale, y: y / options.scale }),
    disconnect: () => connection.close(),
  };
}

function configuration({ size, scale }: DisplayOptions): string {
  return [
    'xwayland disable',
    'swaybg_command -',
    'swaynag_command -',
    'default_border none',
    'default_floating_border none',
    'focus_follows_mouse no',
    'mouse_warping none',
    `output HEADLESS-1 mode ${size.width}x${size.height} scale ${scale}`,
    'exec echo Serving $WAYLAND_DISPLAY',
    '',
  ].join('\n');
}

async function capture(session: Session): Promise<Capture> {
  const path = join(session.directory, `${randomUUID()}.ppm`);
  await session.run('grim', ['-t', 'ppm', path]);
  const file = await readFile(path);
  await rm(path);
  const header = /^P6\s(\d+)\s(\d+)\s255\s/.exec(file.toString('latin1', 0, 32));
  if (!header) throw new MullionError('protocol', 'grim wrote a screenshot that is not in the PPM format.');
  return { width: Number(header[1]), height: Number(header[2]), bytes: file.subarray(header[0].length), format: 'RGB' };
}
