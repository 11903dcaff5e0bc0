import { containsPoint, rectOfSize, type Point } from '../../core/geometry.js';
import { WHEEL_NOTCH, type PointerButton, type PointerMoveEvent, type TouchEvent } from '../../core/input.js';
import type { ResizeEdge } from '../contract.js';
import { modifiersOfMask } from '../keyboard/keyboard.js';
import { TouchpadPinch } from '../touchpad-pinch.js';
import type { Display } from './display.js';
import { EventCode, NotifyMode } from './protocol/constants.js';
import { ungrabPointer } from './protocol/requests.js';
import type { SurfaceHost, X11Surface } from './surface.js';
import { SOURCE_APPLICATION } from './window-states.js';

const BUTTONS: Partial<Record<number, PointerButton>> = {
  1: 'primary',
  2: 'middle',
  3: 'secondary',
  8: 'back',
  9: 'forward',
};
const WHEEL: Partial<Record<number, Notches>> = {
  4: { x: 0, y: -1 },
  5: { x: 0, y: 1 },
  6: { x: -1, y: 0 },
  7: { x: 1, y: 0 },
};
// An event's state has a bit for each of buttons 1 to 5.
const BIT_BEFORE_BUTTON_1 = 7;
const MAIN_BUTTONS_HELD = 0x700;
const ANY_BUTTON_HELD = 0x1f00;

// The actions of _NET_WM_MOVERESIZE.
const RESIZES: readonly ResizeEdge[] = ['nw', 'n', 'ne', 'e', 'se', 's', 'sw', 'w'];
const MOVE = 8;
const CANCEL = 11;

interface Notches {
  readonly x: number;
  readonly y: number;
}

/** What core and XInput events have in common. */
export interface PointerReport {
  readonly window: number;
  readonly time: number;
  /** The button, or the touch's id. */
  readonly detail: number;
  readonly onScreen: Point<'physical'>;
  readonly inWindow: Point<'physical'>;
  /** The modifiers and buttons, as a core mask. */
  readonly state: number;
}

/** Turns pointer events into input. */
export class PointerTracker {
  readonly #display: Display;
  readonly #surfaces: SurfaceHost['surfaces'];
  readonly #pinch = new TouchpadPinch();
  #hovered: X11Surface | undefined;
  /** Where the drag began. The server keeps track of that too, but not during a popup's grab. */
  #captor: X11Surface | undefined;
  /** The press of the button or finger that is still down. */
  #press: PointerReport | undefined;
  /** The window whose drag the window manager was asked to take over. */
  #handedOver: X11Surface | undefined;
  #smoothScrollTime: number | undefined;

  constructor(display: Display, surfaces: SurfaceHost['surfaces']) {
    const { connection, xinput } = display;
    this.#display = display;
    this.#surfaces = surfaces;
    connection.on(EventCode.motion, (event) => this.onMotion(readCoreEvent(event)));
    connection.on(EventCode.enter, (event) => this.#onEnter(readCoreEvent(event), event[30] === NotifyMode.grab));
    connection.on(EventCode.leave, (event) => this.#onLeave(readCoreEvent(event), event[30] === NotifyMode.grab));
    connection.on(EventCode.buttonPress, (event) => this.#onPress(readCoreEvent(event)));
    connection.on(EventCode.buttonRelease, (event) => this.#onRelease(readCoreEvent(event)));
    xinput?.route(this);
  }

  /** Lets the window manager move or resize `window` until the release. With nothing pressed, there is no drag. */
  handOver(window: X11Surface, edge: ResizeEdge | undefined): void {
    const { connection, desktop } = this.#display;
    if (!this.#press) return;
    const { onScreen, detail } = this.#press;
    const action = edge ? RESIZES.indexOf(edge) : MOVE;
    connection.send(ungrabPointer());
    desktop.manager.request(
      window.id,
      '_NET_WM_MOVERESIZE',
      onScreen.x,
      onScreen.y,
      action,
      detail,
      SOURCE_APPLICATION,
    );
    this.#handedOver = window;
    const left = this.#hovered ?? window;
    this.#press = this.#captor = this.#hovered = undefined;
    void connection.sync().then(() => left.owner.notifyPointerTaken());
  }

  onMotion(report: PointerReport): void {
    if (this.#handedOver && report.state & MAIN_BUTTONS_HELD) return;
    this.#handedOver = undefined;
    const target = this.#retarget(report);
    target?.owner.notifyInput({ type: 'pointermove', ...this.#describe(report, target) });
  }

  onScroll(report: PointerReport, notches: Notches, precise: boolean): void {
    this.#smoothScrollTime = report.time;
    this.#scroll(report, notches, precise);
  }

  onTouch(type: TouchEvent['type'], report: PointerReport): void {
    const surface = this.#surfaces.get(report.window);
    if (!surface) return;
    if (type === 'touchstart') this.#notePress(surface, { ...report, detail: 1 });
    if (type === 'touchend') this.#noteRelease();
    surface.owner.notifyTouch({ type, id: report.detail, ...this.#describe(report, surface) });
  }

  onPinch(phase: 'begin' | 'update' | 'end' | 'cancel', report: PointerReport, scale: number, turn: number): void {
    const surface = this.#surfaces.get(report.window);
    if (!surface) return;
    const details = this.#describe(report, surface);
    if (phase === 'begin') this.#pinch.begin(surface.owner, details);
    else if (phase === 'update') this.#pinch.update(scale, turn, details);
    else this.#pinch.end(phase === 'cancel', details);
  }

  #onEnter(report: PointerReport, byGrab: boolean): void {
    const surface = this.#surfaces.get(report.window);
    surface?.notifyEntered();
    // A grab that begins or ends reports a crossing, though the pointer has not moved.
    if (!byGrab && surface !== this.#hovered) this.onMotion(report);
  }

  #onLeave(report: PointerReport, byGrab: boolean): void {
    // Window managers grab for a moment at each click.
    const briefGrab = byGrab && (report.state & ANY_BUTTON_HELD || this.#display.popupGrab.active);
    const dragging = this.#captor && report.state & MAIN_BUTTONS_HELD;
    if (!briefGrab && !dragging && this.#surfaces.get(report.window) === this.#hovered) this.#hover(undefined, report);
  }

  #onPress(report: PointerReport): void {
    const [button, notches] = [BUTTONS[report.detail], WHEEL[report.detail]];
    // The server repeats smooth scrolling as clicks, for programs that know nothing else.
    if (notches && report.time !== this.#smoothScrollTime) this.#scroll(report, notches, false);
    if (!button) return;
    const target = this.#retarget(report);
    if (!target) return this.#display.popupGrab.dismissAll();
    this.#captor = target;
    this.#notePress(target, report);
    target.owner.notifyInput({ type: 'pointerdown', button, ...this.#describe(report, target) });
  }

  #onRelease(report: PointerReport): void {
    const button = BUTTONS[report.detail];
    if (!button) return;
    const target = this.#captor?.owner.closed ? this.#popupUnder(report) : this.#captor;
    const othersHeld = report.state & MAIN_BUTTONS_HELD & ~(1 << (BIT_BEFORE_BUTTON_1 + report.detail));
    if (!othersHeld) this.#noteRelease();
    target?.owner.notifyInput({ type: 'pointerup', button, ...this.#describe(report, target) });
    if (othersHeld) return;
    this.#captor = undefined;
    this.#hover(this.#under(report), report);
  }

  #notePress(surface: X11Surface, report: PointerReport): void {
    this.#press = report;
    this.#handedOver = undefined;
    this.#display.desktop.lastInputTime = report.time;
    surface.window.notifyClicked();
  }

  #noteRelease(): void {
    // The window manager missed this release, and would drag the window around until the next click.
    const { manager } = this.#display.desktop;
    if (this.#handedOver)
      manager.request(this.#handedOver.id, '_NET_WM_MOVERESIZE', 0, 0, CANCEL, 0, SOURCE_APPLICATION);
    this.#press = this.#handedOver = undefined;
  }

  #scroll(report: PointerReport, { x, y }: Notches, precise: boolean): void {
    const target = this.#retarget(report);
    const distance = { deltaX: x * WHEEL_NOTCH, deltaY: y * WHEEL_NOTCH, precise };
    target?.owner.notifyInput({ type: 'wheel', ...distance, ...this.#describe(report, target) });
  }

  /** The surface that should get the event, which from now on counts as hovered. */
  #retarget(report: PointerReport): X11Surface | undefined {
    const dragging = report.state & MAIN_BUTTONS_HELD && this.#captor?.owner.visible;
    this.#hover(dragging ? this.#captor : this.#under(report), report);
    return this.#hovered;
  }

  #hover(surface: X11Surface | undefined, report: PointerReport): void {
    const left = this.#hovered;
    this.#hovered = surface;
    if (left !== surface) left?.owner.notifyInput({ type: 'pointerleave', ...this.#describe(report, left) });
  }

  /** During a grab, a window also reports what happens outside it. */
  #under(report: PointerReport): X11Surface | undefined {
    const surface = this.#surfaces.get(report.window);
    const inside = surface && containsPoint(rectOfSize(surface.owner.size), this.#describe(report, surface).position);
    return inside ? surface : undefined;
  }

  /** A press that began in a submenu may outlast it, and end in another menu. */
  #popupUnder(report: PointerReport): X11Surface | undefined {
    const surface = this.#under(report);
    return surface === surface?.window ? undefined : surface;
  }

  #describe(report: PointerReport, { id, origin, owner }: X11Surface): Omit<PointerMoveEvent, 'type'> {
    const { window, inWindow, onScreen, state, time } = report;
    const { x, y } = window === id ? inWindow : { x: onScreen.x - origin.x, y: onScreen.y - origin.y };
    return { position: { x: x / owner.scale, y: y / owner.scale }, modifiers: modifiersOfMask(state), time };
  }
}

function readCoreEvent(event: Buffer): PointerReport {
  const point = (at: number): Point<'physical'> => ({ x: event.readInt16LE(at), y: event.readInt16LE(at + 2) });
  const [detail, time, window] = [event.readUInt8(1), event.readUInt32LE(4), event.readUInt32LE(12)];
  return { window, time, detail, onScreen: point(20), inWindow: point(24), state: event.readUInt16LE(28) };
}
