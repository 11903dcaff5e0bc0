// The core requests and events that only selections and drags use.
import type { PhysicalSize, Point } from '../../../core/geometry.js';
import type { XcbRequest } from '../../../native/xcb.js';
import { pack, request, words } from '../protocol/wire.js';

export const SelectionEvent = { property: 28, clear: 29, request: 30, notify: 31 } as const;
export const PROPERTY_CHANGE_MASK = 1 << 22;
/** The most data in one request to change a property. */
export const CHUNK_BYTES = 16_000;

const INPUT_ONLY = 2;
const EVENT_MASK_ATTRIBUTE = 1 << 11;
const APPEND = 2;

/** A window that is never seen, and reports changes of its properties. */
export const createHiddenWindow = (id: number, root: number): XcbRequest =>
  request(
    1,
    0,
    pack('442222224', id, root, -1, -1, 1, 1, 0, INPUT_ONLY, 0),
    words(EVENT_MASK_ATTRIBUTE, PROPERTY_CHANGE_MASK),
  );
export const appendProperty = (window: number, property: number, type: number, bytes: Uint8Array): XcbRequest =>
  request(18, APPEND, words(window, property, type, 8, bytes.length), bytes);
/** Reads a whole property and deletes it. */
export const takeProperty = (window: number, property: number): XcbRequest =>
  request(20, 1, words(window, property, 0, 0, 0x1fffffff));
export const setSelectionOwner = (owner: number, selection: number, time: number): XcbRequest =>
  request(22, 0, words(owner, selection, time));
export const convertSelection = (
  requestor: number,
  selection: number,
  target: number,
  property: number,
  time: number,
): XcbRequest => request(24, 0, words(requestor, selection, target, property, time));
/** The reply names the child of `window` that lies under a point of the screen. */
export const findChild = (root: number, window: number, { x, y }: Point<'physical'>): XcbRequest =>
  request(40, 0, pack('4422', root, window, x, y));
export const createPixmap = (id: number, root: number, depth: number, { width, height }: PhysicalSize): XcbRequest =>
  request(53, depth, pack('4422', id, root, width, height));
export const freePixmap = (id: number): XcbRequest => request(54, 0, words(id));

export { propertyOf, wordsOf, type Property } from '../protocol/properties.js';
export { deleteProperty, getAtomName } from '../protocol/requests.js';
