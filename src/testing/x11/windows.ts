import type { Point } from '../../../core/geometry.js';
import type { PlacedWindow } from '../display-server.js';
import { XConnection } from './connection.js';

const GET_GEOMETRY = 14;
const QUERY_TREE = 15;
const INTERN_ATOM = 16;
const GET_PROPERTY = 20;
const TRANSLATE_COORDINATES = 40;
const ANY_TYPE = 0;
const MOST_WORDS = 4096;

/** The windows that the window manager lists, in pixels of the screen. */
export function listWindows(socketPath: string): Promise<PlacedWindow[]> {
  return withConnection(socketPath, async (connection) => {
    const windows: PlacedWindow[] = [];
    for (const id of await readWords(connection, connection.root, '_NET_CLIENT_LIST')) {
      windows.push(await describe(connection, id, true));
    }
    return windows;
  });
}

export function windowAt(socketPath: string, { x, y }: Point<'physical'>): Promise<PlacedWindow | undefined> {
  return withConnection(socketPath, async (connection) => {
    const childOf = async (window: number): Promise<number> => {
      // prettier-ignore
      const fields = [[4, connection.root], [4, window], [2, Math.max(0, Math.floor(x))], [2, Math.max(0, Math.floor(y))]] as const;
      return (await connection.ask(TRANSLATE_COORDINATES, 0, fields)).readUInt32LE(8);
    };
    const top = await childOf(connection.root);
    if (!top) return undefined;
    // The point may be on the frame that the window manager has put around a window.
    const tree = await connection.ask(QUERY_TREE, 0, [[4, top]]);
    const children = Array.from({ length: tree.readUInt16LE(16) }, (_, index) => tree.readUInt32LE(32 + index * 4));
    const managed = await readWords(connection, connection.root, '_NET_CLIENT_LIST');
    const client = [top, ...children].find((id) => managed.includes(id));
    return describe(connection, client ?? top, client !== undefined);
  });
}

/** A connection of its own, so that the error for a window that has just gone reaches no other request. */
async function withConnection<T>(socketPath: string, use: (connection: XConnection) => Promise<T>): Promise<T> {
  const connection = await XConnection.open(socketPath);
  try {
    return await use(connection);
  } finally {
    connection.close();
  }
}

async function describe(connection: XConnection, id: number, isManaged: boolean): Promise<PlacedWindow> {
  const [active] = await readWords(connection, connection.root, '_NET_ACTIVE_WINDOW');
  const [pid = 0] = await readWords(connection, id, '_NET_WM_PID');
  const title = (await readProperty(connection, id, '_NET_WM_NAME')).toString();
  const states = await readWords(connection, id, '_NET_WM_STATE');
  const isModal = states.includes(await atomOf(connection, '_NET_WM_STATE_MODAL'));
  const [modalFor] = isModal ? await readWords(connection, id, 'WM_TRANSIENT_FOR') : [];
  return { id, isManaged, modalFor, pid, title, focused: id === active, rect: await rectOf(connection, id) };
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

async function atomOf(connection: XConnection, name: string): Promise<number> {
  return (await connection.ask(INTERN_ATOM, 0, [[4, name.length]], name)).readUInt32LE(8);
}

async function readProperty(connection: XConnection, window: number, name: string): Promise<Buffer> {
  const atom = await atomOf(connection, name);
  const fields = [window, atom, ANY_TYPE, 0, MOST_WORDS].map((value) => [4, value] as const);
  const reply = await connection.ask(GET_PROPERTY, 0, fields);
  const bytes = (reply.readUInt32LE(16) * reply.readUInt8(1)) / 8;
  return reply.subarray(32, 32 + bytes);
}

async function readWords(connection: XConnection, window: number, name: string): Promise<number[]> {
  const bytes = await readProperty(connection, window, name);
  return Array.from({ length: bytes.length / 4 }, (_, index) => bytes.readUInt32LE(index * 4));
}
