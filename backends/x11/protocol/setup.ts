import { MullionError } from '../../../core/errors.js';
import type { PhysicalSize } from '../../../core/geometry.js';
import type { DisplayAddress } from './address.js';
import type { Visual } from './requests.js';

const TRUE_COLOR = 4;

export interface Screen {
  readonly number: number;
  readonly root: number;
  /** The first screen's root, which holds the settings of all screens. */
  readonly firstRoot: number;
  readonly size: PhysicalSize;
  /** The visuals take our pixels as they are. */
  readonly opaqueVisual: Visual;
  readonly alphaVisual: Visual | undefined;
  /** Where its `xcb_screen_t` lies in the setup. */
  readonly offset: number;
}

/** Finds the screen that `address` names in the server's answer to the handshake. */
export function readScreen(setup: Buffer, address: DisplayAddress): Screen {
  if (address.screen >= setup.readUInt8(28)) {
    throw new MullionError('unavailable', `The X server at ${address.name} has no such screen. Check DISPLAY.`);
  }
  const formats = 40 + 4 * Math.ceil(setup.readUInt16LE(24) / 4);
  const formatOffsets = Array.from({ length: setup.readUInt8(29) }, (_, index) => formats + 8 * index);
  const fourByteDepths = formatOffsets.filter((at) => setup[at + 1] === 32).map((at) => setup[at]);
  const littleEndian = setup[30] === 0;

  let offset = formats + 8 * formatOffsets.length;
  const firstRoot = setup.readUInt32LE(offset);
  for (let skipped = 0; skipped < address.screen; skipped++) offset = readVisuals(setup, offset).end;
  const usable = readVisuals(setup, offset).visuals.filter(
    ({ depth }) => littleEndian && fourByteDepths.includes(depth),
  );
  const alphaVisual = usable.find(({ depth }) => depth === 32);
  const opaqueVisual =
    usable.find(({ id }) => id === setup.readUInt32LE(offset + 32)) ??
    usable.find(({ depth }) => depth === 24) ??
    alphaVisual;
  if (!opaqueVisual) {
    throw new MullionError('unsupported', `The X server at ${address.name} has no 24-bit colour. Run it at depth 24.`);
  }
  const size = { width: setup.readUInt16LE(offset + 20), height: setup.readUInt16LE(offset + 22) };
  return {
    number: address.screen,
    root: setup.readUInt32LE(offset),
    firstRoot,
    size,
    opaqueVisual,
    alphaVisual,
    offset,
  };
}

/** A screen's visuals with eight bits each of red, green and blue, in that order from the top. */
function readVisuals(setup: Buffer, screen: number): { visuals: Visual[]; end: number } {
  const visuals: Visual[] = [];
  let at = screen + 40;
  for (let depths = setup.readUInt8(screen + 39); depths > 0; depths--) {
    const depth = setup.readUInt8(at);
    const end = at + 8 + 24 * setup.readUInt16LE(at + 2);
    for (at += 8; at < end; at += 24) {
      const rgb = setup.readUInt32LE(at + 8) === 0xff0000 && setup.readUInt32LE(at + 16) === 0xff;
      if (setup[at + 4] === TRUE_COLOR && rgb) visuals.push({ id: setup.readUInt32LE(at), depth });
    }
  }
  return { visuals, end: at };
}
