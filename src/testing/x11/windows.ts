import type { PlacedWindow } from '../display-server.js';
import { XConnection } from './connection.js';

const GET_GEOMETRY = 14;
const INTERN_ATOM = 16;
const GET_PROPERTY = 20;
const TRANSLATE_COORDINATES = 40;
const ANY_TYPE = 0;
const MOST_WORDS = 4096;

/** The windows that the window manager lists, in pixels of the screen. */
export async function listWindows(socketPath: string): Promise<PlacedWindow[]> {
  // A connection of its own, so that the error for a window that has just gone reaches no other request.
  const connection = await XConnection.open(socketPath);
  try {
    const [active] = await readWords(connection, connection.root, '_NET_ACTIVE_WINDOW');
    const windows: PlacedWindow[] = [];
    for (const id of await readWords(connection, connection.root, '_NET_CLIENT_LIST')) {
      const [pid = 0] = await readWords(connection, id, '_NET_WM_PID');
      const title = await readProperty(connection, id, '_NET_WM_NAME');
      windows.push({ pid, title: title.toString(), focused: id === active, rect: await rectOf(connection, id) });
    }
    return windows;
  } finally {
    connection.close();
  }
}

/** Without the shadow that the window draws around itself. */
async function rectOf(connection: XConnection, id: number): Promise<PlacedWindow['rect']> {
  const geometry = await connection.ask(GET_GEOMETRY, 0, [[4, id]]);
  // prettier-ignore
  const origin = await connection.ask(TRANSLATE_COORDINATES, 0, [[4, id], [4, connection.root], [2, 0], [2, 0]]);
  const [left = 0, right = 0, top = 0, bottom = 0] = await readWords(connection, id, '_GTK_FRAME_EXTENTS');
  return {
    x: origin.readInt16LE(12) + left,
    y: origin.readInt16LE(14) + top,
    width: geometry.readUInt16LE(16) - left - right,
    height: geometry.readUInt16LE(18) - top - bottom,
  };
}

async function readProperty(connection: XConnection, window: number, name: string): Promise<Buffer> {
  const atom = (await connection.ask(INTERN_ATOM, 0, [[4, name.length]], name)).readUInt32LE(8);
  const fields = [window, atom, ANY_TYPE, 0, MOST_WORDS].map((value) => [4, value] as const);
  const reply = await connection.ask(GET_PROPERTY, 0, fields);
  const bytes = (reply.readUInt32LE(16) * reply.readUInt8(1)) / 8;
  return reply.subarray(32, 32 + bytes);
}

async function readWords(connection: XConnection, window: number, name: string): Promise<number[]> {
  const bytes = await readProperty(connection, window, name);
  return Array.from({ length: bytes.length / 4 }, (_, index) => bytes.readUInt32LE(index * 4));
}
