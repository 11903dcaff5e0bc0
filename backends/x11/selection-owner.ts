import type { Connection } from './protocol/connection.js';
import { NONE } from './protocol/constants.js';
import { findExtension } from './protocol/extension.js';
import { getSelectionOwner } from './protocol/requests.js';
import { request, words } from './protocol/wire.js';

// From the XFIXES protocol.
const QUERY_VERSION = 0;
const SELECT_SELECTION_INPUT = 2;
const SET_DESTROYED_OR_DISCONNECTED = 0b111;

/** Reports the window that owns a selection, or `NONE`: now, and on each change if the server has XFIXES. */
export async function followSelectionOwner(
  connection: Connection,
  root: number,
  selection: number,
  onOwner: (owner: number) => void,
): Promise<void> {
  let changed = false;
  const xfixes = await findExtension(connection, 'XFIXES');
  if (xfixes) {
    void connection.ask(request(xfixes.opcode, QUERY_VERSION, words(2, 0)));
    const interest = words(root, selection, SET_DESTROYED_OR_DISCONNECTED);
    connection.send(request(xfixes.opcode, SELECT_SELECTION_INPUT, interest));
    connection.on(xfixes.firstEvent, (event) => {
      if (event.readUInt32LE(12) !== selection) return;
      changed = true;
      onOwner(event.readUInt32LE(8));
    });
  }
  const reply = await connection.ask(getSelectionOwner(selection));
  // An event can overtake the reply, and is never the older news.
  if (!changed) onOwner(reply?.readUInt32LE(8) ?? NONE);
}
