/**
 * What XInput 2 adds to the core pointer events: motion between pixels, smooth scrolling, touch and touchpad pinches.
 * Buttons and crossings stay core events, so the grabs are the same with and without it.
 */
import type { Point } from '../../core/geometry.js';
import type { TouchEvent } from '../../core/input.js';
import type { PointerReport, PointerTracker } from './pointer.js';
import type { Connection } from './protocol/connection.js';
import { EventCode } from './protocol/constants.js';
import { findExtension } from './protocol/extension.js';
import { pack, request } from './protocol/wire.js';
import { Refresher } from './refresher.js';

// From XI2.h and XI2proto.h. In events, libxcb puts four bytes of its own at 32, and the offsets here count them.
const SELECT_EVENTS = 46;
const QUERY_VERSION = 47;
const QUERY_DEVICE = 48;
const ALL_DEVICES = 0;
const ALL_MASTER_DEVICES = 1;
const MOTION = 6;
const HIERARCHY_CHANGED = 11;
const TOUCHES: Partial<Record<number, TouchEvent['type']>> = { 18: 'touchstart', 19: 'touchmove', 20: 'touchend' };
const PINCHES: Partial<Record<number, 'begin' | 'update' | 'end'>> = { 27: 'begin', 28: 'update', 29: 'end' };
const PINCH_CANCELLED = 1;
const DeviceClass = { scroll: 3, gesture: 9 };
const HORIZONTAL = 2;
const FIRST_MINOR = { touch: 2, gestures: 4 };

interface ScrollAxis {
  readonly direction: 'x' | 'y';
  /** The change that equals one notch. */
  readonly increment: number;
  /** An axis reports a running total, which goes on while the pointer is elsewhere. */
  last?: number;
}

interface Device {
  readonly touchpad: boolean;
  readonly axes: ReadonlyMap<number, ScrollAxis>;
}

export class XInput {
  readonly #connection: Connection;
  readonly #opcode: number;
  readonly #minor: number;
  #devices = new Map<number, Device>();

  static async find(connection: Connection, root: number): Promise<XInput | undefined> {
    const extension = await findExtension(connection, 'XInputExtension');
    const asked = extension && request(extension.opcode, QUERY_VERSION, pack('22', 2, FIRST_MINOR.gestures));
    const minor = (asked && (await connection.ask(asked)))?.readUInt16LE(10) ?? 0;
    return extension && minor >= FIRST_MINOR.touch ? new XInput(connection, extension.opcode, minor, root) : undefined;
  }

  private constructor(connection: Connection, opcode: number, minor: number, root: number) {
    this.#connection = connection;
    this.#opcode = opcode;
    this.#minor = minor;
    const devices = new Refresher(
      () => connection.ask(request(opcode, QUERY_DEVICE, pack('22', ALL_DEVICES))),
      (reply) => (this.#devices = reply ? readDevices(reply) : new Map()),
    );
    this.#select(root, ALL_DEVICES, [HIERARCHY_CHANGED]);
    this.#on((type) => type === HIERARCHY_CHANGED && devices.refresh());
    void devices.refresh();
  }

  selectFor(window: number): void {
    const gestures = this.#minor >= FIRST_MINOR.gestures ? Object.keys(PINCHES) : [];
    this.#select(window, ALL_MASTER_DEVICES, [MOTION, ...Object.keys(TOUCHES), ...gestures].map(Number));
  }

  route(pointer: PointerTracker): void {
    const forgetTotals = (): void => {
      for (const { axes } of this.#devices.values()) for (const axis of axes.values()) axis.last = undefined;
    };
    // A drag is a core grab, and hides the totals as being elsewhere does.
    this.#connection.on(EventCode.enter, forgetTotals);
    this.#connection.on(EventCode.buttonRelease, (event) => event.readUInt8(1) <= 3 && forgetTotals());
    this.#on((type, event) => {
      const [touch, pinch] = [TOUCHES[type], PINCHES[type]];
      if (type === MOTION) this.#move(pointer, event);
      if (touch) pointer.onTouch(touch, readDeviceEvent(event));
      if (!pinch) return;
      const phase = pinch === 'end' && event.readUInt32LE(100) & PINCH_CANCELLED ? 'cancel' : pinch;
      pointer.onPinch(phase, readReport(event, event.readUInt8(92)), fixed(event, 68), fixed(event, 72));
    });
  }

  #move(pointer: PointerTracker, event: Buffer): void {
    const report = readDeviceEvent(event);
    const device = this.#devices.get(event.readUInt16LE(56));
    const notches = { x: 0, y: 0 };
    let onlyScrolls = device !== undefined;
    const values = readValuators(event);
    for (const [number, value] of values) {
      const axis = device?.axes.get(number);
      onlyScrolls &&= axis !== undefined;
      if (!axis) continue;
      notches[axis.direction] += (value - (axis.last ?? value)) / axis.increment;
      axis.last = value;
    }
    if (!onlyScrolls || values.size === 0) pointer.onMotion(report);
    if (notches.x || notches.y) pointer.onScroll(report, notches, device?.touchpad ?? false);
  }

  #on(listener: (type: number, event: Buffer) => unknown): void {
    this.#connection.on(
      EventCode.generic,
      (event) => event[1] === this.#opcode && listener(event.readUInt16LE(8), event),
    );
  }

  #select(window: number, device: number, types: readonly number[]): void {
    const mask = types.reduce((bits, type) => bits | (1 << type), 0);
    this.#connection.send(request(this.#opcode, SELECT_EVENTS, pack('422224', window, 1, 0, device, 1, mask)));
  }
}

const fixed = (bytes: Buffer, at: number): number => bytes.readInt32LE(at) / 2 ** 16;
const wideFixed = (bytes: Buffer, at: number): number => bytes.readInt32LE(at) + bytes.readUInt32LE(at + 4) / 2 ** 32;

function readReport(event: Buffer, state: number): PointerReport {
  const point = (at: number): Point<'physical'> => ({ x: fixed(event, at), y: fixed(event, at + 4) });
  const [time, detail, window] = [event.readUInt32LE(12), event.readUInt32LE(16), event.readUInt32LE(24)];
  return { time, detail, window, onScreen: point(36), inWindow: point(44), state };
}

function readDeviceEvent(event: Buffer): PointerReport {
  const buttons1To5 = event.readUInt16LE(52) > 0 ? event.readUInt8(84) & 0x3e : 0;
  return readReport(event, event.readUInt8(76) | (buttons1To5 << 7));
}

function readValuators(event: Buffer): Map<number, number> {
  const mask = 84 + 4 * event.readUInt16LE(52);
  const maskBytes = 4 * event.readUInt16LE(54);
  const values = new Map<number, number>();
  for (let number = 0; number < 8 * maskBytes; number++) {
    const present = event.readUInt8(mask + (number >> 3)) & (1 << (number & 7));
    if (present) values.set(number, wideFixed(event, mask + maskBytes + 8 * values.size));
  }
  return values;
}

function readDevices(reply: Buffer): Map<number, Device> {
  const devices = new Map<number, Device>();
  for (let at = 32, left = reply.readUInt16LE(8); left > 0; left--) {
    const [id, classes, nameLength] = [reply.readUInt16LE(at), reply.readUInt16LE(at + 6), reply.readUInt16LE(at + 8)];
    // Before version 2.4, only its name tells a touchpad from a mouse.
    let touchpad = /touchpad|trackpad|synaptics|glidepoint/i.test(
      reply.toString('latin1', at + 12, at + 12 + nameLength),
    );
    const axes = new Map<number, ScrollAxis>();
    at += 12 + 4 * Math.ceil(nameLength / 4);
    for (let index = 0; index < classes; index++, at += 4 * reply.readUInt16LE(at + 2)) {
      touchpad ||= reply.readUInt16LE(at) === DeviceClass.gesture;
      const increment = reply.readUInt16LE(at) === DeviceClass.scroll && wideFixed(reply, at + 16);
      if (!increment) continue;
      axes.set(reply.readUInt16LE(at + 6), {
        direction: reply.readUInt16LE(at + 8) === HORIZONTAL ? 'x' : 'y',
        increment,
      });
    }
    devices.set(id, { touchpad, axes });
  }
  return devices;
}
