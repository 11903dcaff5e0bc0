import type { CallOptions } from '../calls.js';
import type { DesktopIcon } from '../image.js';

/** The user has pressed something of the app's outside its windows. */
export interface DesktopPress {
  /** Pass it to a window's `focus`, so that the desktop lets the window come forward. */
  readonly activationToken: string | undefined;
}

/** A button on a notification, where the server shows any. */
export interface NotificationAction {
  readonly label: string;
  readonly onPress: (press: DesktopPress) => unknown;
}

/** `closed` is by the app. `lost` is when the server or the bus has gone, or the services are closed. */
export type NotificationCloseReason = 'expired' | 'dismissed' | 'closed' | 'lost' | 'unknown';

/** All text is plain text. */
export interface NotificationContent {
  readonly title: string;
  readonly body?: string;
  /** A name in the icon theme, or the absolute path of an image file. */
  readonly icon?: string;
  /** A picture of the subject, such as an album's cover. Some servers show it in place of the icon. */
  readonly image?: DesktopIcon;
  /** Default: `normal`. */
  readonly urgency?: 'low' | 'normal' | 'critical';
  /** From the notification specification, such as `email.arrived`. */
  readonly category?: string;
  /** Milliseconds until it closes, or `Infinity`. Default: as the server likes. */
  readonly expiresAfter?: number;
  readonly actions?: readonly NotificationAction[];
  /** For a press on the notification itself. */
  readonly onPress?: (press: DesktopPress) => unknown;
  readonly onClose?: (reason: NotificationCloseReason) => unknown;
}

/** One that `show` has sent, to change, close or wait for. */
export interface Notification {
  /** Replaces it in place, with these changes. One that has closed is shown again. */
  update(changes: Partial<NotificationContent>, options?: CallOptions): Promise<void>;
  close(options?: CallOptions): Promise<void>;
  /** Keeps the process running until it closes, which the handlers alone do not. */
  waitForClose(options?: CallOptions): Promise<NotificationCloseReason>;
}

/** Messages that the desktop shows outside the app's windows. */
export interface Notifications {
  show(options: NotificationContent & CallOptions): Promise<Notification>;
  /** What the server can do, in the specification's words: `actions`, `body`, `persistence` and so on. */
  capabilities(options?: CallOptions): Promise<string[]>;
}

/** What a server reports about one notification. */
export interface NotificationListener {
  opened(): void;
  pressed(key: string, press: DesktopPress): void;
  closed(reason: NotificationCloseReason): void;
}

/** The key of a press on the notification itself. */
export const DEFAULT_KEY = 'default';

/** A notification server or the portal. A notification is known by its listener. */
export interface NotificationRoute {
  /** Shows it, in place of what `listener` has on show. `buttons` are keys and labels. */
  show(
    listener: NotificationListener,
    content: NotificationContent,
    buttons: readonly [string, string][],
  ): Promise<void>;
  close(listener: NotificationListener): Promise<void>;
  capabilities(): Promise<string[]>;
}
