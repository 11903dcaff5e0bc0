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
  'WM_CHANGE_STATE',
  'WM_CLASS',
  'WM_CLIENT_MACHINE',
  'WM_DELETE_WINDOW',
  'WM_HINTS',
  'WM_NAME',
  'WM_NORMAL_HINTS',
  'WM_PROTOCOLS',
  'WM_SIZE_HINTS',
  'WM_STATE',
  'WM_TRANSIENT_FOR',
  '_GTK_SHOW_WINDOW_MENU',
  '_MOTIF_WM_HINTS',
  '_NET_ACTIVE_WINDOW',
  '_NET_STARTUP_ID',
  '_NET_STARTUP_INFO',
  '_NET_STARTUP_INFO_BEGIN',
  '_NET_SUPPORTED',
  '_NET_SUPPORTING_WM_CHECK',
  '_NET_WM_ICON',
  '_NET_WM_MOVERESIZE',
  '_NET_WM_NAME',
  '_NET_WM_PID',
  '_NET_WM_PING',
  '_NET_WM_STATE',
  '_NET_WM_STATE_ABOVE',
  '_NET_FRAME_EXTENTS',
  '_NET_WM_STATE_FULLSCREEN',
  '_NET_WM_STATE_HIDDEN',
  '_NET_WM_STATE_MAXIMIZED_HORZ',
  '_NET_WM_STATE_MAXIMIZED_VERT',
  '_NET_WM_STATE_MODAL',
  '_NET_WM_USER_TIME',
  '_NET_WM_WINDOW_TYPE',
  '_NET_WM_WINDOW_TYPE_DIALOG',
  '_NET_WM_WINDOW_TYPE_NORMAL',
  '_NET_WM_WINDOW_TYPE_POPUP_MENU',
  '_NET_WM_WINDOW_TYPE_TOOLTIP',
  '_NET_WORKAREA',
  '_XSETTINGS_SETTINGS',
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
