import type { LogicalRect, Point } from '../../core/geometry.js';
import type { PointerButton } from '../../core/input.js';
import type { Session } from './processes/session.js';
import type { Capture } from './screenshot.js';

export interface ScreenSize {
  readonly width: number;
  readonly height: number;
}

export interface DisplayOptions {
  readonly size: ScreenSize;
  readonly scale: number;
  readonly windowManager: boolean;
  readonly xServerArguments: readonly string[];
}

/** Starts a server in `session`, and adds to the session's environment what its clients need. */
export type StartDisplay = (session: Session, options: DisplayOptions) => Promise<DisplayServer>;

/** What a desktop needs of an X server or a compositor. Each promise settles once the server has acted. */
export interface DisplayServer {
  readonly pids: { readonly display: number; readonly 'window-manager'?: number };
  readonly keyboard: KeyboardDevice;
  readonly pointer: PointerDevice;
  capture(): Promise<Capture>;
  /** For programs that cannot tell where their own windows are. */
  readonly windowRects: () => Promise<PlacedWindow[]>;
  /** The window that a click at a point would go to. On Wayland, popups and notifications are not known. */
  readonly windowAt: (point: Point<'physical'>) => Promise<PlacedWindow | undefined>;
  /** Drops our own connections. The session ends the processes. */
  disconnect(): void;
}

export interface PlacedWindow {
  readonly id: number;
  /** False for a popup or a notification, which places itself. */
  readonly isManaged: boolean;
  /** The id of the window that it keeps input from. Only X11 tells. */
  readonly modalFor?: number;
  /** 0 if the window does not tell. */
  readonly pid: number;
  readonly title: string;
  readonly focused: boolean;
  readonly rect: LogicalRect;
}

/** XKB's modifier masks and layout index. */
export interface KeyboardState {
  readonly depressed: number;
  readonly latched: number;
  readonly locked: number;
  readonly group: number;
}

export interface KeyTransition {
  /** The X keycode, which is the evdev code plus 8. */
  readonly keycode: number;
  readonly down: boolean;
  /** The state that results, for servers that do not work it out themselves. */
  readonly state: KeyboardState;
}

export interface KeymapSource {
  /** The whole keymap in XKB's text format. */
  readonly text: string;
  /** The names it was compiled from. */
  readonly names: { readonly layout: string; readonly options: string };
  /** The statements of `text` that put characters on spare keys. */
  readonly addedKeys: string;
}

export interface KeyboardDevice {
  /** The keys that may take a character which the layout lacks. Default: all that have no web `code`. */
  readonly spareKeycodes?: readonly number[];
  setKeymap(keymap: KeymapSource): Promise<void>;
  setState(state: KeyboardState): Promise<void>;
  send(transitions: readonly KeyTransition[]): Promise<void>;
}

export interface ButtonTransition {
  readonly button: PointerButton;
  readonly down: boolean;
}

export interface PointerDevice {
  move(x: number, y: number): Promise<void>;
  send(transitions: readonly ButtonTransition[]): Promise<void>;
  /** One notch; 1 is rightward or downward. */
  wheel(axis: 'x' | 'y', direction: 1 | -1): Promise<void>;
}
