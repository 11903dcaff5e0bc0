// The core requests that we use, laid out as in the X protocol's encoding appendix.
import type { PhysicalRect } from '../../../core/geometry.js';
import type { XcbRequest } from '../../../native/xcb.js';
import { CURRENT_TIME, NONE } from './constants.js';
import { pack, request, valueList, words } from './wire.js';

const INPUT_OUTPUT = 1;
const REVERT_TO_POINTER_ROOT = 1;
const GRAB_ASYNCHRONOUS = 1;
const APPEND = 2;
const GRAB_SERVER = 36;
const UNGRAB_SERVER = 37;
const PROPERTY_PART_BYTES = 16_000;
export const Z_PIXMAP = 2;
export const PUT_IMAGE_HEADER_BYTES = 24;

const ATTRIBUTES = [
  'backgroundPixmap',
  'backgroundPixel',
  'borderPixmap',
  'borderPixel',
  'bitGravity',
  'windowGravity',
  'backingStore',
  'backingPlanes',
  'backingPixel',
  'overrideRedirect',
  'saveUnder',
  'eventMask',
  'doNotPropagateMask',
  'colormap',
  'cursor',
] as const;
const CONFIGURATION = ['x', 'y', 'width', 'height', 'borderWidth', 'sibling', 'stackMode'] as const;

export type WindowAttributes = Partial<Record<(typeof ATTRIBUTES)[number], number>>;
export type WindowConfiguration = Partial<Record<(typeof CONFIGURATION)[number], number>>;

export interface Visual {
  readonly id: number;
  readonly depth: number;
}

/** What an image request draws on. */
export interface ImageTarget {
  readonly window: number;
  readonly context: number;
  readonly depth: number;
}

const counted = (name: string): Buffer[] => [pack('22', name.length, 0), Buffer.from(name, 'latin1')];

export function createWindow(
  id: number,
  parent: number,
  { x, y, width, height }: PhysicalRect,
  visual: Visual,
  attributes: WindowAttributes,
): XcbRequest {
  const fields = pack('442222224', id, parent, x, y, width, height, 0, INPUT_OUTPUT, visual.id);
  return request(1, visual.depth, fields, valueList(ATTRIBUTES, attributes));
}

export const changeWindowAttributes = (window: number, attributes: WindowAttributes): XcbRequest =>
  request(2, 0, words(window), valueList(ATTRIBUTES, attributes));
export const getWindowAttributes = (window: number): XcbRequest => request(3, 0, words(window));
export const destroyWindow = (window: number): XcbRequest => request(4, 0, words(window));
export const mapWindow = (window: number): XcbRequest => request(8, 0, words(window));
export const unmapWindow = (window: number): XcbRequest => request(10, 0, words(window));
export const configureWindow = (window: number, configuration: WindowConfiguration): XcbRequest =>
  request(12, 0, words(window), valueList(CONFIGURATION, configuration));
export const internAtom = (name: string): XcbRequest => request(16, 0, ...counted(name));
export const getAtomName = (atom: number): XcbRequest => request(17, 0, words(atom));

/** Replaces a property with bytes, or with 32-bit values. */
export function changeProperty(window: number, property: number, type: number, value: Buffer | number[]): XcbRequest {
  const [format, data] = Array.isArray(value) ? [32, words(...value)] : [8, value];
  return request(18, 0, words(window, property, type, format, value.length), data);
}

/** Replaces a property with 32-bit values, in as many requests as they take. */
export function* changeLongProperty(
  window: number,
  property: number,
  type: number,
  data: Buffer,
): Generator<XcbRequest, undefined> {
  // With the server grabbed, nobody reads half of it. openbox would put its own icon in place of that.
  yield request(GRAB_SERVER, 0);
  for (let at = 0; at === 0 || at < data.length; at += PROPERTY_PART_BYTES) {
    const part = data.subarray(at, at + PROPERTY_PART_BYTES);
    yield request(18, at === 0 ? 0 : APPEND, words(window, property, type, 32, part.length / 4), part);
  }
  yield request(UNGRAB_SERVER, 0);
}

export const deleteProperty = (window: number, property: number): XcbRequest => request(19, 0, words(window, property));

/** Reads the first `bytes` of a property of any type. */
export const getProperty = (window: number, property: number, bytes: number): XcbRequest =>
  request(20, 0, words(window, property, NONE, 0, Math.ceil(bytes / 4)));
export const getSelectionOwner = (selection: number): XcbRequest => request(23, 0, words(selection));
export const sendEvent = (destination: number, mask: number, event: Buffer): XcbRequest =>
  request(25, 0, words(destination, mask), Buffer.concat([event], 32));

/** Events in our own windows go to them as usual, and the rest go to `window`. */
export const grabPointer = (window: number, mask: number): XcbRequest =>
  request(26, 1, pack('4211444', window, mask, GRAB_ASYNCHRONOUS, GRAB_ASYNCHRONOUS, NONE, NONE, CURRENT_TIME));
export const ungrabPointer = (): XcbRequest => request(27, 0, words(CURRENT_TIME));
export const translateOrigin = (from: number, to: number): XcbRequest => request(40, 0, words(from, to, 0));
export const setInputFocus = (window: number): XcbRequest =>
  request(42, REVERT_TO_POINTER_ROOT, words(window, CURRENT_TIME));
export const getInputFocus = (): XcbRequest => request(43, 0);
export const openFont = (id: number, name: string): XcbRequest => request(45, 0, words(id), ...counted(name));
export const closeFont = (font: number): XcbRequest => request(46, 0, words(font));
export const createGraphicsContext = (id: number, drawable: number): XcbRequest =>
  request(55, 0, words(id, drawable, 0));
export const freeGraphicsContext = (context: number): XcbRequest => request(60, 0, words(context));

export function putImage({ window, context, depth }: ImageTarget, rect: PhysicalRect, data: Uint8Array): XcbRequest {
  return request(
    72,
    Z_PIXMAP,
    pack('442222112', window, context, rect.width, rect.height, rect.x, rect.y, 0, depth),
    data,
  );
}

export const createColormap = (id: number, root: number, visual: number): XcbRequest =>
  request(78, 0, words(id, root, visual));

/** A black shape from `glyph`, on a white one from `mask`. */
export const createGlyphCursor = (id: number, font: number, glyph: number, mask: number): XcbRequest =>
  request(94, 0, pack('44422222222', id, font, font, glyph, mask, 0, 0, 0, 0xffff, 0xffff, 0xffff));
export const freeCursor = (id: number): XcbRequest => request(95, 0, words(id));
export const queryExtension = (name: string): XcbRequest => request(98, 0, ...counted(name));
export const noOperation = (): XcbRequest => request(127, 0);
