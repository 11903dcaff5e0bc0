import type { Connection } from './connection.js';
import { NONE } from './constants.js';
import { internAtom } from './requests.js';

const NAMES = [
  'ATOM',
  'CARDINAL',
  'RESOURCE_MANAGER',
  'STRING',
  'UTF8_STRING',
  'WINDOW',
  'WM_CLASS',
  'WM_CLIENT_MACHINE',
  'WM_DELETE_WINDOW',
  'WM_HINTS',
  'WM_NAME',
  'WM_NORMAL_HINTS',
  'WM_PROTOCOLS',
  'WM_SIZE_HINTS',
  'WM_TRANSIENT_FOR',
  '_NET_ACTIVE_WINDOW',
  '_NET_WM_NAME',
  '_NET_WM_PID',
  '_NET_WM_PING',
  '_NET_WM_WINDOW_TYPE',
  '_NET_WM_WINDOW_TYPE_NORMAL',
  '_NET_WM_WINDOW_TYPE_POPUP_MENU',
  '_NET_WM_WINDOW_TYPE_TOOLTIP',
] as const;

export type AtomName = (typeof NAMES)[number];
export type Atoms = Readonly<Record<AtomName, number>>;

export async function intern(connection: Connection, name: string): Promise<number> {
  return (await connection.ask(internAtom(name)))?.readUInt32LE(8) ?? NONE;
}

/** Takes one round trip for all of them. */
export async function internAtoms(connection: Connection): Promise<Atoms> {
  return Object.fromEntries(await Promise.all(NAMES.map(async (name) => [name, await intern(connection, name)])));
}
