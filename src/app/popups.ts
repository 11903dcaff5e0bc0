import { signal } from '@preact/signals-core';
import type { PlatformPopup, Surface } from '../../backends/contract.js';
import { clamp, sameSize, type LogicalPoint, type LogicalSize } from '../../core/geometry.js';
import { fillingLayout } from '../layout/overlay.js';
import { mixColors } from '../render/css-color.js';
import { toSurface } from '../views/base/coordinates.js';
import type { Closable, Host, PopupRequest, WindowHost } from '../views/base/host.js';
import { ViewNode } from '../views/base/node.js';
import type { InputQueue } from './input-queue.js';
import { MenuDrag } from './menu-drag.js';
import { PointerRouter, type PointerInput } from './pointer-router.js';
import { Stage } from './stage.js';

export interface PopupEnvironment {
  readonly window: WindowHost;
  readonly root: ViewNode;
  readonly surface: Surface;
  readonly input: InputQueue;
  /** The most that a popup may take. */
  room(): LogicalSize;
}

/** A window's open popups, from the oldest. */
export class Popups {
  readonly #environment: PopupEnvironment;
  readonly #open: Popup[] = [];
  readonly #drag = new MenuDrag(() => this.#open.filter(({ request }) => request.takesDrag));

  constructor(environment: PopupEnvironment) {
    this.#environment = environment;
  }

  open(request: PopupRequest): Closable {
    request.owner.host?.update();
    const parent = this.#open.find(({ stage }) => stage === request.owner.host);
    // A display lets only one line of popups hold the pointer, so a new one closes its rivals.
    if (request.dismissable !== false) this.#closeAfter(parent, () => true);
    const popup = new Popup(this.#environment, request, parent?.surface ?? this.#environment.surface, {
      pressing: (views) => this.dismissFor(views, popup),
      pointing: (event) => this.#drag.route(event, popup),
      closing: () => {
        this.#closeAfter(popup, (other) => other.request.owner.host === popup.stage);
        this.#open.splice(this.#open.indexOf(popup), 1);
      },
    });
    this.#open.push(popup);
    if (request.takesDrag) this.#drag.menuOpened();
    popup.start();
    return popup;
  }

  /** Takes the window's own pointer events, since a press there may be dragged into a menu. */
  routePointer(event: PointerInput, stage: Stage, pointer: PointerRouter): void {
    this.#drag.routeInWindow(event, { stage, pointer });
  }

  /** A press closes the popups that it is outside of. In the window itself it then does nothing else. */
  dismissFor(pressed: readonly ViewNode[], inside?: Popup): boolean {
    const spared = this.#open.findLast(({ request }) => request.spares && pressed.includes(request.spares));
    return this.#closeAfter(spared ?? inside, ({ request }) => request.dismissable !== false) && !inside && !spared;
  }

  update(): void {
    for (const { stage } of this.#open) stage.update();
  }

  #closeAfter(kept: Popup | undefined, closes: (popup: Popup) => boolean): boolean {
    const doomed = this.#open.slice(kept ? this.#open.indexOf(kept) + 1 : 0).filter(closes);
    for (const popup of doomed.toReversed()) popup.close();
    return doomed.length > 0;
  }
}

interface PopupHooks {
  pressing(views: readonly ViewNode[]): boolean;
  pointing(event: PointerInput): void;
  closing(): void;
}

class Popup implements Closable {
  readonly request: PopupRequest;
  readonly stage: Stage;
  readonly pointer: PointerRouter;
  surface: PlatformPopup | undefined;
  readonly #environment: PopupEnvironment;
  readonly #parentSurface: Surface;
  readonly #parentHost: Host;
  readonly #hooks: PopupHooks;
  readonly #rounded = signal(false);
  #stopWatching: (() => void) | undefined;
  #closed = false;

  constructor(environment: PopupEnvironment, request: PopupRequest, parentSurface: Surface, hooks: PopupHooks) {
    this.request = request;
    this.#environment = environment;
    this.#parentSurface = parentSurface;
    this.#parentHost = request.owner.host!;
    this.#hooks = hooks;
    const frame = new ViewNode(
      { minWidth: request.minWidth },
      {
        layout: () => fillingLayout,
        style: ({ theme }) => ({
          background: 'popup',
          // A popup has no shadow, so its outline must set it apart from a card of the same colour.
          border: mixColors(theme.colors.border, theme.colors.borderStrong, 0.5),
          radius: this.#rounded.value ? theme.radius + 2 : 0,
          color: 'text',
          fontWeight: 400,
          italic: false,
        }),
      },
      request.content,
    );
    const [origin, scale] = [(): LogicalPoint => this.#origin(), (): number => (this.surface ?? parentSurface).scale];
    this.stage = new Stage(environment.window, frame, {
      get origin() {
        return origin();
      },
      get scale() {
        return scale();
      },
      size: () => this.#naturalSize(),
      requestFrame: () => this.surface?.requestFrame(),
      updated: () => this.#updated(),
    });
    this.pointer = new PointerRouter(this.stage, {
      setCursor: (cursor) => this.surface?.setCursor(cursor),
      hovering: () => {},
      pressing: hooks.pressing,
    });
  }

  start(): void {
    const { owner, standalone } = this.request;
    const { root } = this.stage;
    const parent = standalone ? this.#environment.root : owner;
    parent.popups = [...parent.popups, root];
    parent.redescribe();
    owner.onLeave(this.close);
    root.opener = owner;
    if (this.request.dismissable !== false) {
      owner.setFlag('opener', true);
      // Once its owner is disabled, no key would reach the popup to close it.
      this.#stopWatching = owner.track(() => owner.disabled, this.close, false).release;
    }
    root.attach(parent, this.stage, owner.scope);
    this.stage.schedule('layout', root);
    this.stage.update();
  }

  readonly close = (): void => {
    if (this.#closed) return;
    this.#closed = true;
    this.#stopWatching?.();
    this.#hooks.closing();
    const { root } = this.stage;
    const parent = root.parent!;
    parent.popups = parent.popups.filter((other) => other !== root);
    parent.redescribe();
    this.request.owner.offLeave(this.close);
    if (this.request.dismissable !== false) this.request.owner.setFlag('opener', false);
    this.stage.close();
    root.spliceEntries(0, 1, []);
    this.surface?.close();
    // The window's next update takes the focus off whatever was in here.
    this.#environment.root.repaint();
    this.request.onClose?.();
  };

  #origin(): LogicalPoint {
    const [outer, { x = 0, y = 0 } = {}] = [this.#parentHost.origin, this.surface?.position];
    return { x: outer.x + x, y: outer.y + y };
  }

  #naturalSize(): LogicalSize {
    const room = this.#environment.room();
    const { width, height } = this.stage.root.box.measure(room.width);
    return { width: clamp(width, 1, room.width), height: clamp(height, 1, room.height) };
  }

  /** A popup cannot be resized on every display, so one whose content has a new size is opened anew. */
  #updated(): void {
    const { size } = this.stage.root;
    if (this.#closed || (this.surface && sameSize(size, this.surface.size))) return this.pointer.refresh();
    const { owner, anchor, side, dismissable } = this.request;
    const old = this.surface;
    this.surface = undefined;
    old?.close();
    const rect = toSurface(owner, anchor);
    const [x, y] = [Math.round(rect.x), Math.round(rect.y)];
    const [width, height] = [Math.max(1, Math.round(rect.width)), Math.max(1, Math.round(rect.height))];
    const alignsRight = owner.rtl && side !== 'left' && side !== 'right';
    const at = { x: alignsRight ? x + width - size.width : x, y, width: alignsRight ? size.width : width, height };
    try {
      this.#listenTo(
        this.#parentSurface.openPopup({
          size: { width: size.width, height: size.height },
          anchor: at,
          side,
          dismissable,
        }),
      );
    } catch (error) {
      this.close();
      this.stage.window.dispatcher.reportError(error);
    }
  }

  #listenTo(surface: PlatformPopup): void {
    const { input } = this.#environment;
    this.surface = surface;
    this.#rounded.value = surface.translucent;
    surface.on('frame', (frame) => this.stage.draw(frame));
    surface.on('touch', (event) => input.push(() => this.pointer.touch(event)));
    surface.on('input', (event) => {
      if ('position' in event) input.push(() => this.#hooks.pointing(event));
    });
    surface.on('close', () => surface === this.surface && this.close());
    surface.requestFrame();
  }
}
