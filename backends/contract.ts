import type { Dispatcher } from '../core/dispatcher.js';
import type { Listenable } from '../core/emitter.js';
import type { MullionError } from '../core/errors.js';
import type { LogicalPoint, LogicalRect, LogicalSize, PhysicalRect } from '../core/geometry.js';
import type { Cursor, InputEvent } from '../core/input.js';
import type { PixelBuffer } from '../core/pixels.js';
import type { Clipboard } from './transfer/contract.js';
import type { TextInputClient, TextInputSink } from '../core/text-input.js';

export type BackendName = 'x11' | 'wayland' | 'headless';

/** What the factory gives each backend's `connect` function. */
export interface BackendContext {
  readonly dispatcher: Dispatcher;
  /** Reverse-DNS id, which desktops match to a `.desktop` file: Wayland's app id and X11's `WM_CLASS`. */
  readonly appId: string;
  /** The scale the user asked for. Without one, the display's own applies. */
  readonly scale: number | undefined;
  readonly env: NodeJS.ProcessEnv;
}

export interface BackendEvents {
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
  /** Creates a window, hidden until `show`. */
  createWindow(options: PlatformWindowOptions): PlatformWindow;
  /** The display's own way to an input method: XIM, text-input-v3 or GTK's context. Close it with the window. */
  createTextInput?(window: PlatformWindow, sink: TextInputSink): TextInputClient;
  /** Closes every window, with no veto, and disconnects. */
  close(): void;
}

export interface PlatformWindowOptions {
  readonly title: string;
  readonly size: LogicalSize;
  readonly minSize?: LogicalSize;
  readonly maxSize?: LogicalSize;
}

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

export interface CloseRequest {
  /** Keeps the window open. */
  preventDefault(): void;
}

export interface SurfaceEvents {
  /** Time to draw: after `requestFrame`, and unasked whenever the surface needs all its pixels anew. */
  frame: Frame;
  /** `size` or `scale` changed. A fresh frame follows. */
  resize: LogicalSize;
  /** Keys always go to the window, even while one of its popups is open. */
  input: InputEvent;
  close: void;
}

export interface PlatformWindowEvents extends SurfaceEvents {
  /** The window gained or lost the keyboard. It keeps it while one of its popups is open. */
  focus: boolean;
  /** The user asked to close the window. It closes unless a listener prevents that. */
  closerequest: CloseRequest;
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
  /** Closes at once, with no veto. Closing twice is harmless. */
  close(): void;
}

export interface PlatformWindow extends Surface, Listenable<PlatformWindowEvents> {
  readonly title: string;
  readonly visible: boolean;
  readonly focused: boolean;
  show(): void;
  hide(): void;
  setTitle(title: string): void;
  /** Asks for a size. A tiled or maximised window keeps its own; `resize` events tell what happened. */
  resize(size: LogicalSize): void;
  /** An undefined limit is no limit. */
  setSizeLimits(minSize: LogicalSize | undefined, maxSize: LogicalSize | undefined): void;
  /** Asks for the keyboard. The window manager may refuse, or only mark the window as wanting attention. */
  focus(): void;
  /** Does what the close button does. Returns whether the window closed. */
  requestClose(): boolean;
}

export interface PlatformPopup extends Surface, Listenable<SurfaceEvents> {
  /** Where the popup ended up, relative to its parent's content. */
  readonly position: LogicalPoint;
  /** Whether the pixels' alpha shows what is behind. On X11 that needs a compositing manager. */
  readonly translucent: boolean;
}
