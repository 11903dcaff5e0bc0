import type { Dispatcher } from '../core/dispatcher.js';
import type { Listenable } from '../core/emitter.js';
import type { MullionError } from '../core/errors.js';
import type { LogicalPoint, LogicalRect, LogicalSize, PhysicalRect } from '../core/geometry.js';
import type { GestureEvents } from '../core/gestures.js';
import type { Cursor, InputEvent, RawEvents, TouchEvent } from '../core/input.js';
import type { PixelBuffer } from '../core/pixels.js';
import type { Clipboard, DragOptions, DropAction, DropTarget } from './transfer/contract.js';
import type { PlatformWebView, PlatformWebViewOptions } from './web-view.js';
import type { TextInputClient, TextInputSink } from '../core/text-input.js';

/** `headless` draws in memory, for tests. The others need a display. */
export type BackendName = 'x11' | 'wayland' | 'gtk' | 'headless';

/** What the factory gives each backend's `connect` function. */
export interface BackendContext {
  readonly dispatcher: Dispatcher;
  /** Reverse-DNS id, which desktops match to a `.desktop` file: Wayland's app id and X11's `WM_CLASS`. */
  readonly appId: string;
  /** The scale the user asked for. Without one, the display's own applies. */
  readonly scale: number | undefined;
  readonly env: NodeJS.ProcessEnv;
}

/** What only some displays can do. A method that needs a missing one throws `unsupported`. */
export type Capability =
  | 'maximize'
  | 'minimize'
  | 'fullscreen'
  | 'keepAbove'
  /** `move`, and a `screenPosition`. */
  | 'position'
  /** `setIcon`. Without it, the desktop takes the icon from the app's `.desktop` file. */
  | 'icon'
  | 'translucency'
  /** `beginMove` and `beginResize`. */
  | 'moveResize'
  | 'windowMenu'
  /** `focus`, for a window that is not the active one. */
  | 'activation'
  | 'activationToken'
  /** `portalParent` gives a handle. */
  | 'portalParent'
  /** A window can have the desktop's scale when that is not a whole number. */
  | 'fractionalScale';

/** One screen of the desktop, in logical pixels. */
export interface Monitor {
  /** The connector, such as `DP-1`, or else the model. */
  readonly name: string;
  /** Its part of the desktop. */
  readonly bounds: LogicalRect;
  readonly scale: number;
  /** Exactly one monitor is. Where the display names none, it is the first. */
  readonly primary: boolean;
}

/** What `backend.on` takes, and what each listener gets. */
export interface BackendEvents {
  /** A monitor came, went or changed. */
  monitors: readonly Monitor[];
  /** The display has gone. Every window closes after the listeners have run. */
  lost: MullionError;
}

/** A connection to a display. It keeps the process running only while it has windows, shown or hidden. */
export interface Backend extends Listenable<BackendEvents> {
  readonly name: BackendName;
  readonly dispatcher: Dispatcher;
  readonly clipboard: Clipboard;
  /** What was last selected, which the middle button pastes. */
  readonly primarySelection: Clipboard;
  readonly monitors: readonly Monitor[];
  /** The answer can change, as when a window manager or a compositing manager starts. */
  supports(capability: Capability): boolean;
  /** Creates a window, hidden until `show`. */
  createWindow(options: PlatformWindowOptions): PlatformWindow;
  /** @internal The display's own way to an input method: XIM, text-input-v3 or GTK's. Close it with the window. */
  createTextInput?(window: PlatformWindow, sink: TextInputSink): TextInputClient;
  /** Closes every window, with no veto, and disconnects. */
  close(): void;
}

/** For `backend.createWindow`. Sizes are those of the content, in logical pixels. */
export interface PlatformWindowOptions {
  readonly title: string;
  readonly size: LogicalSize;
  readonly minSize?: LogicalSize;
  readonly maxSize?: LogicalSize;
  /** The window that this is a dialog of. It stays above that window, and closes with it. */
  readonly parent?: PlatformWindow;
  /** While this window is shown, `parent` gets no input and no close request. Default: false. */
  readonly modal?: boolean;
  /** False for a window with no title bar or border. Default: true. */
  readonly decorated?: boolean;
  /** Lets the pixels' alpha show what is behind. The window's `translucent` tells whether the display can. */
  readonly translucent?: boolean;
}

/** What the display last said. While the window is hidden, what it will ask for when shown. */
export interface WindowState {
  readonly maximized: boolean;
  readonly fullscreen: boolean;
  /** Wayland does not tell, so there it stays false. */
  readonly minimized: boolean;
  readonly keepAbove: boolean;
  /** An edge lies against another window or the screen's edge, and the display dictates the size. */
  readonly tiled: boolean;
}

/** A side or corner of a window, as a point of the compass. */
export type ResizeEdge = 'n' | 'e' | 's' | 'w' | 'ne' | 'nw' | 'se' | 'sw';

/** For `openPopup`: how large it is, and what it opens beside. */
export interface PopupOptions {
  readonly size: LogicalSize;
  /** The rectangle of the parent that the popup belongs to. */
  readonly anchor: LogicalRect;
  /** The side of `anchor` to open on. The popup flips or slides to stay on screen. Default: `below`. */
  readonly side?: 'below' | 'above' | 'left' | 'right';
  /** Whether a click outside the app, or the parent losing focus, closes the popup. Default: true. */
  readonly dismissable?: boolean;
}

/** One chance to draw. It is valid only until the listener returns. */
export interface Frame {
  readonly pixels: PixelBuffer;
  /** Physical pixels in one logical pixel. */
  readonly scale: number;
  /** True when `pixels` holds nothing useful and all of it must be drawn. Otherwise it holds the last frame. */
  readonly fresh: boolean;
  /** Milliseconds on the dispatcher's clock. */
  readonly time: number;
  /** Shows what was drawn in `damage`, by default everywhere. Without this call the frame shows nothing new. */
  present(damage?: readonly PhysicalRect[]): void;
}

/** What a `closerequest` listener gets, to veto the closing. */
export interface CloseRequest {
  /** Keeps the window open. */
  preventDefault(): void;
}

/** A raw event comes first as `input` or `touch`, and then under its own type, such as `keydown`. Gestures follow. */
export interface SurfaceEvents extends RawEvents, GestureEvents {
  /** Time to draw: after `requestFrame`, and unasked whenever the surface needs all its pixels anew. */
  frame: Frame;
  /** `size` or `scale` changed. A fresh frame follows. */
  resize: LogicalSize;
  /** Keys always go to the window, even while one of its popups is open. */
  input: InputEvent;
  /** While nothing listens for touches, the first finger acts as the pointer's primary button. */
  touch: TouchEvent;
  close: void;
}

/** What `on` takes for a bare window, beyond the events of any surface. */
export interface PlatformWindowEvents extends SurfaceEvents {
  /** The window gained or lost the keyboard. It keeps it while one of its popups is open. */
  focus: boolean;
  /** The user asked to close the window. It closes unless a listener prevents that. */
  closerequest: CloseRequest;
  state: WindowState;
  /** `needsDecorations` changed. */
  decorations: boolean;
}

/** What windows and popups share. Once closed, a call that would change the surface throws `invalid-state`. */
export interface Surface {
  readonly size: LogicalSize;
  readonly scale: number;
  readonly closed: boolean;
  /** Where the content is on the screen. Wayland does not tell, so there it is undefined. */
  readonly screenPosition: LogicalPoint | undefined;
  /** Asks for one `frame` event, which comes when the display can take it. None comes while hidden or closed. */
  requestFrame(): void;
  setCursor(cursor: Cursor): void;
  /** Opens a popup, which appears with its first frame and closes with its parent at the latest. */
  openPopup(options: PopupOptions): PlatformPopup;
  /** Makes the surface take drops, or with undefined take none. */
  setDropTarget(target: DropTarget | undefined): void;
  /**
   * Turns the press in progress into a drag. The app gets a `pointerleave`, and no `pointerup`. Resolves with what the
   * receiver did, or with undefined if the drag was cancelled or refused. After `move`, delete the original.
   */
  startDrag(options: DragOptions): Promise<DropAction | undefined>;
  /** Closes at once, with no veto. Closing twice is harmless. */
  close(): void;
}

/** A top-level window with no views: it takes pixels and gives events. */
export interface PlatformWindow extends Surface, Listenable<PlatformWindowEvents> {
  readonly title: string;
  readonly visible: boolean;
  readonly focused: boolean;
  readonly state: WindowState;
  /** Whether the app must draw a title bar and resize borders within `size`. Never in full screen. */
  readonly needsDecorations: boolean;
  /** Whether the pixels' alpha shows what is behind. On X11 that needs a compositing manager. */
  readonly translucent: boolean;
  show(): void;
  hide(): void;
  setTitle(title: string): void;
  /** Asks for a size. A tiled or maximised window keeps its own; `resize` events tell what happened. */
  resize(size: LogicalSize): void;
  /** An undefined limit is no limit. */
  setSizeLimits(minSize: LogicalSize | undefined, maxSize: LogicalSize | undefined): void;
  /**
   * Asks for the keyboard, and brings a minimised window back. The window manager may refuse, or only mark the window
   * as wanting attention. An activation token, as from a notification or a second instance, shows that the user asked.
   */
  focus(activationToken?: string): void;
  /** A token that lets another program take the focus. Pass it as `XDG_ACTIVATION_TOKEN` and `DESKTOP_STARTUP_ID`. */
  createActivationToken(): Promise<string>;
  /** This and the next three only ask; `state` events tell what happened. Asked while hidden, they hold at `show`. */
  setMaximized(maximized: boolean): void;
  setFullscreen(fullscreen: boolean): void;
  setKeepAbove(keepAbove: boolean): void;
  minimize(): void;
  /** Asks for a `screenPosition`. Asked while hidden, it holds at `show`. */
  move(position: LogicalPoint): void;
  /** One picture in any number of sizes, or none. */
  setIcon(images: readonly PixelBuffer[]): void;
  /** Hands the drag in progress to the window manager. It ends with `pointerleave`, and no `pointerup`. */
  beginMove(): void;
  /** Like `beginMove`, for an edge or a corner. */
  beginResize(edge: ResizeEdge): void;
  /** Opens the window manager's menu at a point of the window. Call it in answer to a click or a key. */
  showWindowMenu(position: LogicalPoint): void;
  /** A portal's `parent_window` argument: `x11:…` or `wayland:…`. Empty, which portals accept, if there is none. */
  portalParent(): Promise<string>;
  /** Puts a web page in the window, which closes with it. Only the gtk backend can; the others throw `unsupported`. */
  createWebView(options?: PlatformWebViewOptions): PlatformWebView;
  /** Does what the close button does. Returns whether the window closed. */
  requestClose(): boolean;
}

/** A surface for a menu or a tooltip, which may reach beyond its parent. */
export interface PlatformPopup extends Surface, Listenable<SurfaceEvents> {
  /** Where the popup ended up, relative to its parent's content. */
  readonly position: LogicalPoint;
  /** Whether the pixels' alpha shows what is behind. On X11 that needs a compositing manager. */
  readonly translucent: boolean;
}
