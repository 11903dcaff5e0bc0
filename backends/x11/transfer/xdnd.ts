import type { DropAction } from '../../transfer/contract.js';
import type { Connection } from '../protocol/connection.js';
import { EventCode, NONE } from '../protocol/constants.js';
import { sendEvent } from '../protocol/requests.js';
import { pack, words } from '../protocol/wire.js';
import type { Peers } from './peers.js';

export const XDND_VERSION = 5;
/** Older versions lay their messages out differently. */
export const OLDEST_XDND_VERSION = 3;

const NAMES = [
  'XdndAware',
  'XdndProxy',
  'XdndSelection',
  'XdndTypeList',
  'XdndActionList',
  'XdndEnter',
  'XdndPosition',
  'XdndStatus',
  'XdndLeave',
  'XdndDrop',
  'XdndFinished',
  'XdndActionCopy',
  'XdndActionMove',
] as const;

export type XdndAtoms = Record<(typeof NAMES)[number], number>;

export interface XdndMessage {
  readonly type: number;
  /** The window that the message is about, even when it goes to that window's proxy. */
  readonly window: number;
  readonly sender: number;
  readonly data: readonly [number, number, number, number];
}

export function xdndAtoms(peers: Peers): Promise<XdndAtoms> {
  return peers.atoms(...NAMES);
}

export function readMessage(event: Buffer): XdndMessage {
  const at = (offset: number): number => event.readUInt32LE(offset);
  return { window: at(4), type: at(8), sender: at(12), data: [at(16), at(20), at(24), at(28)] };
}

export function sendMessage(connection: Connection, { window, type, sender, data }: XdndMessage, to = window): void {
  connection.send(
    sendEvent(to, 0, Buffer.concat([pack('112', EventCode.clientMessage, 32), words(window, type, sender, ...data)])),
  );
}

export function atomOfAction(atoms: XdndAtoms, action: DropAction | undefined): number {
  return action ? atoms[action === 'move' ? 'XdndActionMove' : 'XdndActionCopy'] : NONE;
}

/** Linking, asking and private actions all leave the source's data alone, as a copy does. */
export function actionOfAtom(atoms: XdndAtoms, atom: number): DropAction {
  return atom === atoms.XdndActionMove ? 'move' : 'copy';
}
