import type { Dispatcher } from '../../core/dispatcher.js';
import type { Cursors } from './cursors.js';
import type { Desktop } from './desktop.js';
import type { PopupGrab } from './popup-grab.js';
import type { Atoms } from './protocol/atoms.js';
import type { Connection } from './protocol/connection.js';
import type { Shm } from './shm.js';
import type { XInput } from './xinput.js';

/** What the surfaces of one connection share. */
export interface Display {
  readonly dispatcher: Dispatcher;
  readonly connection: Connection;
  readonly appId: string;
  readonly atoms: Atoms;
  readonly desktop: Desktop;
  readonly shm: Shm | undefined;
  readonly xinput: XInput | undefined;
  readonly cursors: Cursors;
  readonly popupGrab: PopupGrab;
}
