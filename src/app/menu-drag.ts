/**
 * Lets a press be dragged through a window's menus and lists, and choose where it is released.
 *
 * 1. A press that opens a menu, or begins in one, is followed in the window's coordinates. Displays disagree on which
 *    surface hears the rest of it, so that does not count.
 * 2. Once it is dragged, its own view loses it. Each move goes to the menu under the pointer as if no button were down,
 *    or to the menu bar. Near the edge of the last menu that it was in, or past that, the menu scrolls.
 * 3. A release in a menu chooses, one on what opened it leaves it open, and one anywhere else closes it. The release of
 *    a click does none of that, even if the hand has slipped or the menu has opened under the pointer.
 */
import { containsPoint, distanceBetween, rectOfSize, type LogicalPoint } from '../../core/geometry.js';
import type { PointerButton } from '../../core/input.js';
import { toWindow } from '../views/base/coordinates.js';
import type { Closable, PopupRequest } from '../views/base/host.js';
import { AutoScroll, scrollablesAround, scrollToward } from '../views/behaviours/auto-scroll.js';
import { TOUCH_SLOP } from '../views/behaviours/scrolling.js';
import type { PointerInput, PointerRouter } from './pointer-router.js';
import type { Stage } from './stage.js';

/** A window or a popup. */
export interface PointerSurface {
  readonly stage: Stage;
  readonly pointer: PointerRouter;
}

interface OpenMenu extends PointerSurface, Closable {
  readonly request: PopupRequest;
}

interface Press {
  readonly button: PointerButton;
  readonly surface: PointerSurface;
  /** In the window. */
  readonly point: LogicalPoint;
  readonly time: number;
  readonly beganInMenu: boolean;
  openedMenu: boolean;
  /** The furthest that it has been from `point`. */
  travel: number;
  /** Where the moves have been going, once it is dragged. */
  over?: PointerSurface;
  lastMenu?: OpenMenu;
}

/** A press that is over sooner, and has not gone further, was a click. */
const CLICK_TIME = 500;
const CLICK_SLIP = 20;
const SCROLL_MARGIN = 12;

export class MenuDrag {
  readonly #menus: () => readonly OpenMenu[];
  readonly #scroll = new AutoScroll();
  #window: PointerSurface | undefined;
  #press: Press | undefined;

  /** `menus` gives those that are open, from the oldest. */
  constructor(menus: () => readonly OpenMenu[]) {
    this.#menus = menus;
  }

  menuOpened(): void {
    if (this.#press && !this.#press.beganInMenu) this.#press.openedMenu = true;
  }

  routeInWindow(event: PointerInput, window: PointerSurface): void {
    this.#window = window;
    this.route(event, window);
  }

  /** Every pointer event of the window and of its popups comes through here. */
  route(event: PointerInput, from: PointerSurface): void {
    const { origin } = from.stage;
    const point = { x: event.position.x + origin.x, y: event.position.y + origin.y };
    if (event.type === 'pointerdown' && this.#ignores(event.button)) return;
    if (event.type === 'pointerdown') this.#begin(event.button, from, point, event.time);
    const press = this.#press;
    if (!press || event.type === 'pointerdown' || event.type === 'wheel') return from.pointer.handle(event);
    const followed = press.openedMenu || (press.beganInMenu && !press.surface.pointer.intercepted);
    if (event.type === 'pointerleave') {
      this.#scroll.stop();
      // On Wayland the press may go on in a menu's surface.
      if (!followed || this.#menus().length === 0) this.#press = undefined;
      return from.pointer.handle(event);
    }
    const released = event.type === 'pointerup' && event.button === press.button;
    const outlived = followed && this.#menus().length === 0;
    if (released || outlived) this.#end();
    if (!followed || outlived) return from.pointer.handle(event);
    press.travel = Math.max(press.travel, distanceBetween(point, press.point));
    const dragged = press.travel > TOUCH_SLOP;
    if (dragged) press.surface.pointer.abandonPress();
    if (dragged && released) this.#release(press, event, point);
    else if (dragged && event.type === 'pointermove') this.#move(press, event, point);
    else if (!dragged && from.stage === press.surface.stage) from.pointer.handle(event);
    else if (released) press.surface.pointer.abandonPress();
  }

  /**
   * Another button does not end a drag through a menu. The primary one always counts: weston drops a release that comes
   * between a popup's grab and its first frame, and the press then only seems to go on.
   */
  #ignores(button: PointerButton): boolean {
    const press = this.#press;
    return press?.over !== undefined && button !== press.button && button !== 'primary' && this.#menus().length > 0;
  }

  #begin(button: PointerButton, surface: PointerSurface, point: LogicalPoint, time: number): void {
    this.#scroll.stop();
    const beganInMenu = this.#menus().some(({ stage }) => stage === surface.stage);
    this.#press = { button, surface, point, time, beganInMenu, openedMenu: false, travel: 0 };
  }

  #end(): void {
    this.#press = undefined;
    this.#scroll.stop();
  }

  #move(press: Press, event: PointerInput, point: LogicalPoint): void {
    const menu = this.#menuAt(point);
    const onBar = this.#menus().some(({ request }) => request.spares && containsPoint(toWindow(request.spares), point));
    const over = menu ?? (onBar ? this.#window : undefined);
    const left = press.over ?? press.surface;
    if (left.stage !== over?.stage) deliver(left, { ...event, type: 'pointerleave' }, point);
    press.over = over;
    press.lastMenu = menu ?? press.lastMenu;
    if (over) deliver(over, event, point);
    const { lastMenu } = press;
    if (!lastMenu?.stage.root.host) return;
    this.#scroll.run(lastMenu.stage.root, () => {
      const local = pointIn(lastMenu, point);
      const scrolled = scrollablesAround(lastMenu.request.content).some((each) =>
        scrollToward(each, local, SCROLL_MARGIN),
      );
      if (scrolled && menu) deliver(menu, event, point);
      return scrolled;
    });
  }

  #release(press: Press, event: PointerInput, point: LogicalPoint): void {
    // Server time is 32 bits wide and wraps.
    const wasClick = press.travel <= CLICK_SLIP && (event.time - press.time) >>> 0 <= CLICK_TIME;
    if (press.openedMenu && wasClick) return;
    const menu = this.#menuAt(point);
    if (menu) return deliver(menu, event, point);
    const [first] = this.#menus();
    if (!first || !press.openedMenu) return;
    const { owner, spares = owner, standalone } = first.request;
    if (standalone || !containsPoint(toWindow(spares), point)) first.close();
  }

  #menuAt(point: LogicalPoint): OpenMenu | undefined {
    return this.#menus().findLast((menu) => containsPoint(rectOfSize(menu.stage.root.size), pointIn(menu, point)));
  }
}

function pointIn({ stage: { origin } }: PointerSurface, { x, y }: LogicalPoint): LogicalPoint {
  return { x: x - origin.x, y: y - origin.y };
}

function deliver(surface: PointerSurface, event: PointerInput, point: LogicalPoint): void {
  surface.pointer.handle({ ...event, position: pointIn(surface, point) });
}
