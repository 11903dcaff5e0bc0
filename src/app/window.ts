import { effect, signal, untracked, type Signal } from '@preact/signals-core';
import { formatTree } from '../../a11y/format.js';
import type { AccessibleNode, Politeness } from '../../a11y/node.js';
import type { PlatformWindow } from '../../backends/contract.js';
import type { Clipboard, DragOptions, DropAction, DropTarget } from '../../backends/transfer/contract.js';
import type { PlatformWebView } from '../../backends/web-view.js';
import type { Dispatcher } from '../../core/dispatcher.js';
import { Emitter, type Unsubscribe } from '../../core/emitter.js';
import { MullionError } from '../../core/errors.js';
import type { LogicalSize } from '../../core/geometry.js';
import type { InputEvent, KeyEvent } from '../../core/input.js';
import type { Services } from '../../services/services.js';
import { encodePng } from '../render/png.js';
import type { TextEngine } from '../text/text-engine.js';
import { FocusManager } from '../views/base/focus.js';
import { FrameClock } from '../views/base/frame-clock.js';
import type { Closable, Formats, PopupRequest, WindowHost } from '../views/base/host.js';
import { nodeOf, type ViewNode } from '../views/base/node.js';
import { textProp } from '../views/base/props.js';
import type { AppWindow, WindowEvents, WindowOptions } from './contract.js';
import { controlsOf } from './decorations.js';
import { clientsFor } from './ime/choose.js';
import { InputMethod } from './ime/input-method.js';
import { dropRouter } from './drop-router.js';
import { unlessTaken } from './input-queue.js';
import { markComposing, routeKey } from './key-router.js';
import { PointerRouter } from './pointer-router.js';
import { Popups } from './popups.js';
import type { Shared } from './shared.js';
import { Stage } from './stage.js';
import { Tooltips } from './tooltips.js';
import { WindowRoot } from './window-root.js';
import { screenRoom, UNSIZED, WindowSizing } from './window-sizing.js';

/** Joins a platform window, its tree of views, the screen reader and the input that goes between them. */
export class Window implements AppWindow, WindowHost {
  readonly platform: PlatformWindow;
  readonly content: ViewNode;
  readonly size: Signal<LogicalSize>;
  readonly active = signal(false);
  readonly clock: FrameClock;
  readonly focus: FocusManager;
  readonly shortcutViews = new Set<ViewNode>();
  readonly stage: Stage;
  readonly inputMethod: InputMethod;
  /** What `expect` was given and has not settled. */
  readonly pending = new Set<Promise<unknown>>();
  readonly #shared: Shared;
  readonly #events: Emitter<WindowEvents>;
  readonly #root: WindowRoot;
  readonly #sizing: WindowSizing;
  readonly #pointer: PointerRouter;
  readonly #popups: Popups;
  readonly #afterUpdate = new Set<() => void>();
  readonly #tooltips = new Tooltips();
  #stopTitle: (() => void) | undefined;
  #drops: DropTarget | undefined;
  #announced = false;

  constructor(shared: Shared, options: WindowOptions) {
    const title = textProp(options.title, "A window's title");
    const { backend, input } = shared;
    this.#shared = shared;
    this.content = nodeOf(options.content, "A window's content");
    this.#sizing = new WindowSizing(options, backend);
    this.#events = new Emitter(backend.dispatcher);
    const platform = backend.createWindow({
      title: '',
      size: UNSIZED,
      parent: options.parent?.platform,
      modal: options.modal,
      decorated: options.decorated,
      translucent: options.translucent,
    });
    this.platform = platform;
    this.size = signal(platform.size);
    this.clock = new FrameClock(backend.dispatcher, () => this.#requestFrame(), shared.reducedMotion);
    this.focus = new FocusManager(
      () => this.#root.view,
      (view) => this.#focusMoved(view),
    );
    try {
      this.#root = new WindowRoot(platform, this.content, title, options.translucent ?? false, () =>
        controlsOf(backend, options),
      );
    } catch (error) {
      platform.close();
      throw error;
    }
    const { view: root } = this.#root;
    this.stage = new Stage(this, root, {
      origin: { x: 0, y: 0 },
      get scale() {
        return platform.scale;
      },
      size: () => this.#sizing.fit(root, platform),
      requestFrame: () => this.#requestFrame(),
      updated: () => {
        this.#pointer.refresh();
        for (const listener of this.#afterUpdate) listener();
      },
      renderer: shared.renderer,
      showsDamage: shared.showsDamage,
      presented: (stats) => this.#events.emit('frame', stats),
    });
    this.#popups = new Popups({ window: this, root, surface: platform, input, room: () => screenRoom(backend) });
    this.#pointer = new PointerRouter(this.stage, {
      setCursor: (cursor) => platform.closed || platform.setCursor(cursor),
      hovering: (views) => this.#tooltips.restOn(views),
      pressing: (views) => {
        this.#tooltips.hide();
        this.finishComposition();
        return this.#popups.dismissFor(views) || this.focus.dismissFor(views[0]);
      },
      // A popup would stay behind as the view that it belongs to scrolls away.
      wheeling: () => {
        this.#tooltips.hide();
        return this.#popups.dismissFor([]);
      },
    });
    this.inputMethod = new InputMethod({
      dispatcher: backend.dispatcher,
      clients: clientsFor(backend, platform, shared.id, shared.inputRoutes, shared.env, shared.firstFrame),
      inTurn: (task) => input.push(task),
      deliver: (event) => this.#handleKey(event),
    });
    this.#listen();
    this.#start(title);
  }

  get closed(): boolean {
    return this.platform.closed;
  }

  get dispatcher(): Dispatcher {
    return this.#shared.backend.dispatcher;
  }

  get text(): TextEngine {
    return this.#shared.text;
  }

  get outlines(): Shared['outlines'] {
    return this.#shared.outlines;
  }

  get clipboard(): Clipboard {
    return this.#shared.backend.clipboard;
  }

  get primarySelection(): Clipboard {
    return this.#shared.backend.primarySelection;
  }

  get services(): Services {
    return this.#shared.services;
  }

  get assets(): Shared['assets'] {
    return this.#shared.assets;
  }

  get locale(): string {
    return this.#shared.locale;
  }

  get formats(): Formats {
    return this.#shared.formats;
  }

  /** The window, as a screen reader sees it. */
  get accessible(): AccessibleNode {
    return this.#root.view.accessible;
  }

  on<Name extends keyof WindowEvents>(name: Name, listener: (event: WindowEvents[Name]) => unknown): Unsubscribe {
    return this.#events.on(name, listener);
  }

  /** See `WindowSizing.granted`. */
  sized(): Promise<void> {
    return this.#sizing.granted(this.platform);
  }

  show(): void {
    this.stage.update();
    this.platform.show();
    this.#announce(true);
  }

  hide(): void {
    this.platform.hide();
    this.#announce(false);
  }

  close(): void {
    this.platform.close();
  }

  screenshot(): Uint8Array {
    this.#demandOpen();
    return encodePng(this.stage.snapshot());
  }

  accessibilityTree(): string {
    this.#demandOpen();
    return formatTree(this.accessible);
  }

  portalParent(): Promise<string> {
    return this.platform.portalParent();
  }

  createActivationToken(): Promise<string> {
    return this.platform.createActivationToken();
  }

  acceptDrops(): void {
    this.platform.setDropTarget((this.#drops ??= dropRouter(this.stage)));
  }

  startDrag(options: DragOptions): Promise<DropAction | undefined> {
    return this.platform.startDrag(options);
  }

  createWebView(): PlatformWebView {
    const view = this.platform.createWebView({
      filterKey: (event, secret) => this.#shared.accessibility?.reportKey(event, { secret }) ?? false,
    });
    view.on('keydown', (event) => this.#shared.input.push(() => this.#handleKey(event)));
    return view;
  }

  afterUpdate(listener: () => void): () => void {
    this.#afterUpdate.add(listener);
    return () => void this.#afterUpdate.delete(listener);
  }

  invalidate(node: AccessibleNode): void {
    this.#shared.accessibility?.invalidate(node);
  }

  announce(text: string, politeness?: Politeness): void {
    this.#shared.accessibility?.announce(text, { politeness });
  }

  openPopup(request: PopupRequest): Closable {
    if (request.dismissable !== false) this.#pointer.cancelTouch();
    return this.#popups.open(request);
  }

  openOverlay(view: ViewNode): Closable {
    this.#demandOpen();
    this.#popups.dismissFor([]);
    return this.#root.openOverlay(view);
  }

  finishComposition(): void {
    this.inputMethod.finishComposition();
  }

  holdInput(work: Promise<unknown>): void {
    this.#shared.input.hold(work);
  }

  expect(work: Promise<unknown>): void {
    const settled = (): void => void this.pending.delete(work);
    this.pending.add(work);
    work.then(settled, settled);
  }

  #start(title: () => string): void {
    const { platform, stage } = this;
    this.#stopTitle = effect(() => this.dispatcher.guard(() => platform.setTitle(title())));
    stage.root.attach(undefined, stage, this.#shared.scope);
    stage.schedule('layout', stage.root);
    stage.update();
    this.size.value = { width: stage.root.size.width, height: stage.root.size.height };
    if (!this.focus.current) this.focus.moveTo(this.content, 'program');
  }

  #listen(): void {
    const { platform, stage } = this;
    const { input } = this.#shared;
    platform.on('frame', (frame) => {
      this.clock.tick(frame.time);
      stage.draw(frame);
      this.#followField();
    });
    platform.on('resize', (size) => {
      this.size.value = size;
      stage.schedule('layout', stage.root);
    });
    platform.on('input', (event) => input.push(() => this.#handle(event)));
    platform.on('touch', (event) => input.push(() => this.#pointer.touch(event)));
    platform.on('pinch', (event) => event.source === 'touchpad' && input.push(() => this.#pointer.pinch(event)));
    platform.on('focus', (active) => input.push(() => this.#activated(active)));
    platform.on('closerequest', (request) => this.#events.emit('closerequest', request));
    platform.on('close', () => this.#closed());
  }

  #handle(event: InputEvent): void | Promise<void> {
    if (this.closed) return undefined;
    const unseen = event.type === 'pointerdown' && this.inputMethod.collectUnseenText();
    if (unseen) return unseen.then(() => this.#handle(event));
    if ('position' in event) return this.#popups.routePointer(event, this.stage, this.#pointer);
    this.stage.update();
    const secret = this.focus.current?.spec.secret;
    const key = markComposing(this, event);
    return unlessTaken(this.#shared.accessibility?.reportKey(key, { secret }) ?? false, () => {
      this.#followField();
      return this.inputMethod.handleKey(key);
    });
  }

  #followField(): void {
    untracked(() => {
      this.inputMethod.setTarget(this.active.value ? this.focus.current?.spec.textTarget?.() : undefined);
      this.inputMethod.refresh();
    });
  }

  #handleKey(event: KeyEvent): void {
    if (this.closed) return;
    this.stage.update();
    this.#popups.update();
    if (event.type === 'keydown' && this.#tooltips.hide() && event.key === 'Escape') return;
    routeKey(this, event);
  }

  #activated(active: boolean): void {
    if (this.closed) return;
    this.active.value = active;
    this.#followField();
    if (!active) this.#tooltips.restOn([]);
    this.#shared.accessibility?.setFocus(active ? this.focus.current?.accessible : undefined);
  }

  #focusMoved(view: ViewNode | undefined): void {
    if (!this.active.peek()) return;
    this.#followField();
    this.#shared.accessibility?.setFocus(view?.accessible);
    if (this.focus.showsRing.peek()) this.#tooltips.restOn(view ? [view] : []);
  }

  #announce(shown: boolean): void {
    if (shown === this.#announced) return;
    this.#announced = shown;
    this.#shared.accessibility?.[shown ? 'addWindow' : 'removeWindow'](this.accessible);
  }

  #requestFrame(): void {
    if (!this.closed) this.platform.requestFrame();
  }

  #demandOpen(): void {
    if (this.closed) throw new MullionError('invalid-state', 'The window is closed.');
  }

  #closed(): void {
    this.inputMethod.close();
    if (this.active.peek()) this.#shared.accessibility?.setFocus(undefined);
    this.#announce(false);
    this.#stopTitle?.();
    this.#tooltips.restOn([]);
    this.focus.close();
    this.stage.close();
    this.#root.release();
    this.clock.stop();
    this.active.value = false;
    this.#events.emit('close', undefined);
  }
}
