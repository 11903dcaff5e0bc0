import type { ReadonlySignal, Signal } from '@preact/signals-core';
import type { CallOptions } from '../calls.js';
import type { DesktopIcon } from '../image.js';
import type { DesktopPress } from '../notifications/contract.js';

/** A value, a signal, or a function of signals. The tray follows the last two. */
export type Live<T> = T | ReadonlySignal<T> | (() => T);

/** One line of a tray icon's menu. The tray follows the signals that it is given. */
export interface TrayMenuItem {
  readonly label: Live<string>;
  readonly icon?: Live<DesktopIcon | undefined>;
  readonly disabled?: Live<boolean>;
  /** Makes it a check item. A press flips a writable signal. */
  readonly checked?: Signal<boolean> | Live<boolean>;
  /** Makes it a submenu. */
  readonly items?: TrayMenu;
  readonly onPress?: (press: DesktopPress) => unknown;
}

/** Items and separators, or a signal or a function that gives them. */
export type TrayMenu = Live<readonly (TrayMenuItem | 'separator')[]>;

/** For `tray.show`. The icon, its texts and its menu may each be a signal or a function of signals. */
export interface TrayOptions extends CallOptions {
  readonly icon: Live<DesktopIcon>;
  /** Its name, as for a screen reader. Default: the app's name. */
  readonly title?: Live<string>;
  readonly tooltip?: Live<string>;
  readonly needsAttention?: Live<boolean>;
  readonly menu?: TrayMenu;
  /** For a press on the icon. Without it, a press opens the menu. */
  readonly onPress?: (press: DesktopPress) => unknown;
  /** Keeps the process running until `close`, for an app that lives in the tray. Default: false. */
  readonly keepAlive?: boolean;
}

/** An icon that `tray.show` has put up. It stays until it is closed. */
export interface TrayItem {
  /** Whether a tray has the item. While it is false, do not hide the app's last window. */
  readonly visible: ReadonlySignal<boolean>;
  close(): void;
}

/** Icons in the desktop's panel, as StatusNotifierItems. */
export interface Tray {
  /** Where no tray runs, the item appears when one starts. */
  show(options: TrayOptions): Promise<TrayItem>;
}
