import { MullionError } from '../../../core/errors.js';
import type { DisplayOptions, DisplayServer } from '../display-server.js';
import type { Session } from '../processes/session.js';
import type { Capture } from '../screenshot.js';
import { XConnection } from './connection.js';
import { createXDevices } from './devices.js';
import { listWindows, windowAt } from './windows.js';
import { startXvfb } from './xvfb.js';

const GET_GEOMETRY = 14;
const CHANGE_PROPERTY = 18;
const GET_IMAGE = 73;
const Z_PIXMAP = 2;
const ATOMS = { RESOURCE_MANAGER: 23, STRING: 31 };

/** Xvfb, with openbox unless the options say otherwise. */
export async function startX11(session: Session, options: DisplayOptions): Promise<DisplayServer> {
  const server = await startXvfb(session, options.size, options.xServerArguments);
  Object.assign(session.env, { DISPLAY: server.display, XDG_SESSION_TYPE: 'x11' });
  const connection = await XConnection.open(server.socketPath);
  if (options.scale !== 1) setResources(connection, `Xft.dpi:\t${Math.round(96 * options.scale)}\n`);
  return {
    ...(await createXDevices(session, connection)),
    pids: { display: server.pid, 'window-manager': options.windowManager ? await startOpenbox(session) : undefined },
    capture: () => capture(connection),
    windowRects: () => listWindows(server.socketPath),
    windowAt: (point) => windowAt(server.socketPath, point),
    disconnect: () => connection.close(),
  };
}

async function startOpenbox(session: Session): Promise<number> {
  const openbox = await session.launch('openbox', ['--sm-disable', '--startup', '/bin/echo Managing windows']);
  await openbox.waitForOutput('Managing windows');
  return openbox.pid;
}

function setResources(connection: XConnection, text: string): void {
  const property = [connection.root, ATOMS.RESOURCE_MANAGER, ATOMS.STRING, 8 /* bits an item */, text.length];
  connection.send(
    CHANGE_PROPERTY,
    0,
    property.map((value) => [4, value]),
    text,
  );
}

async function capture(connection: XConnection): Promise<Capture> {
  const geometry = await connection.ask(GET_GEOMETRY, 0, [[4, connection.root]]);
  const [depth, width, height] = [geometry.readUInt8(1), geometry.readUInt16LE(16), geometry.readUInt16LE(18)];
  if (depth !== 24) throw new MullionError('unsupported', `Screenshots need a screen of depth 24, not ${depth}.`);
  // prettier-ignore
  const image = await connection.ask(GET_IMAGE, Z_PIXMAP, [
    [4, connection.root], [2, 0], [2, 0], [2, width], [2, height], [4, 0xffffffff /* all planes */],
  ]);
  return { width, height, bytes: image.subarray(32), format: 'BGRX' };
}
