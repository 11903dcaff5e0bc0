import type { ReadonlySignal, Signal } from '@preact/signals-core';
import type { Politeness } from '../../a11y/node.js';
import type { Backend, BackendName, CloseRequest, PlatformWindow } from '../../backends/contract.js';
import type { Clipboard } from '../../backends/transfer/contract.js';
import type { Dispatcher, ErrorSink } from '../../core/dispatcher.js';
import type { Listenable } from '../../core/emitter.js';
import type { MullionError } from '../../core/errors.js';
import type { LogicalSize } from '../../core/geometry.js';
import type { ParentWindow } from '../../services/calls.js';
import type { Services, ServiceSet } from '../../services/services.js';
import type { AssetPolicy } from '../images/policy.js';
import type { Theme } from '../theme/theme.js';
import type { ThemeChoice } from '../theme/themes.js';
import type { Prop } from '../views/base/props.js';
import type { View } from '../views/base/view.js';
import type { FrameStats } from './frame-stats.js';

/** For `createApp`. Only `id` and `name` are needed; the rest follows the desktop. */
export interface AppOptions {
  /** A reversed domain name, as in the app's `.desktop` file: `org.example.Hello`. */
  readonly id: string;
  /** The name that people see and screen readers say. */
  readonly name: string;
  /** Default: `MULLION_BACKEND`, then `auto`. */
  readonly backend?: BackendName | 'auto';
  /** Physical pixels in one logical pixel. Default: `MULLION_SCALE`, then the display's own. */
  readonly scale?: number;
  /** Default: `auto`, which tries the GPU only after sustained heavy frames. Without a working GPU, all use the CPU. */
  readonly renderer?: 'auto' | 'cpu' | 'gpu';
  /** Default: `system`, which follows the desktop's colour scheme, contrast, accent and font. */
  readonly theme?: Prop<ThemeChoice | 'system'>;
  /** A BCP 47 tag, for dates, numbers, sorting and the direction of layout. Default: the user's locale categories. */
  readonly locale?: string;
  /** Where images may come from, and how large they may be. */
  readonly assets?: AssetPolicy;
  /** Services to use in place of the desktop's own. */
  readonly services?: Partial<ServiceSet>;
  /** Where the display and the buses are found. Default: `process.env`. */
  readonly env?: NodeJS.ProcessEnv;
  /** Receives what any callback throws or rejects with. The app keeps running. Default: print it to standard error. */
  readonly onError?: ErrorSink;
  /** How long `quit` listeners may take, in milliseconds. Default: 5,000. */
  readonly quitTimeout?: number;
}

/** Why the app is about to end. It cannot be prevented, and there may be no display left to ask the user on. */
export interface QuitEvent {
  readonly reason: 'SIGTERM' | 'SIGINT' | 'SIGHUP' | 'session-end' | 'display-lost';
}

/** What `app.on` takes, and what each listener gets. */
export interface AppEvents {
  /** The display has gone. Every window closes after the listeners have run, so this is the time to save. */
  lost: MullionError;
  /**
   * A signal or the end of the desktop session is ending the app. What the listeners return is awaited for up to
   * `quitTimeout`, and the process then ends as it would have. Closing the windows or the app does not emit it.
   */
  quit: QuitEvent;
}

/** A running program's display, services and windows, as `createApp` gives them. */
export interface App extends Listenable<AppEvents> {
  readonly id: string;
  readonly name: string;
  readonly backend: Backend;
  readonly dispatcher: Dispatcher;
  readonly services: Services;
  readonly clipboard: Clipboard;
  /** The theme in use. */
  readonly theme: ReadonlySignal<Theme>;
  /** Set it to outline every view. It starts on with `MULLION_DEBUG=layout`. */
  readonly debugOutlines: Signal<boolean>;
  /** Set it to outline what each frame paints, and to show its times. It starts on with `MULLION_DEBUG=damage`. */
  readonly debugDamage: Signal<boolean>;
  readonly windows: readonly AppWindow[];
  openWindow(options: WindowOptions): Promise<AppWindow>;
  /** Has a screen reader say something that no view shows. */
  announce(text: string, options?: { readonly politeness?: Politeness }): void;
  /** Closes every window, with no veto, and lets go of the display and the buses. */
  close(): Promise<void>;
}

/** For `app.openWindow`. Sizes are logical pixels. */
export interface WindowOptions {
  readonly title: Prop<string>;
  readonly content: View;
  /** Default: what the content asks for, within the screen. */
  readonly width?: number;
  readonly height?: number;
  /** Default: the least that the content fits in. */
  readonly minWidth?: number;
  readonly minHeight?: number;
  readonly maxWidth?: number;
  readonly maxHeight?: number;
  /** The window that this one stays above, and closes with. */
  readonly parent?: AppWindow;
  /** While this window is open, `parent` takes no input. */
  readonly modal?: boolean;
  /** False for a window with no title bar. */
  readonly decorated?: boolean;
  /** Leaves out the theme's background, so that the desktop shows through wherever no view paints. */
  readonly translucent?: boolean;
  /** False to open it hidden, until `show`. */
  readonly visible?: boolean;
}

/** What `window.on` takes. Those of input, state and size are on `window.platform`. */
export interface WindowEvents {
  /** The user asked to close the window. It closes unless a listener prevents that. */
  closerequest: CloseRequest;
  close: void;
  /** A frame was shown. */
  frame: FrameStats;
}

/** A window that shows views, as `app.openWindow` gives it. */
export interface AppWindow extends Listenable<WindowEvents>, ParentWindow {
  /** For maximising, full screen, position, icon and raw events. Its frames are taken: do not draw in them. */
  readonly platform: PlatformWindow;
  readonly content: View;
  readonly size: ReadonlySignal<LogicalSize>;
  /** Whether the window has the keyboard. */
  readonly active: ReadonlySignal<boolean>;
  readonly closed: boolean;
  show(): void;
  hide(): void;
  /** Closes at once, with no veto. */
  close(): void;
  /** These two let a window be the `parent` of a service's dialog. */
  portalParent(): Promise<string>;
  createActivationToken(): Promise<string>;
  /** The window's pixels as a PNG file, without its popups. */
  screenshot(): Uint8Array;
  /** What a screen reader would find, as indented text. */
  accessibilityTree(): string;
}
