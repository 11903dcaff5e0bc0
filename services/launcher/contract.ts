import type { ParentOptions } from '../calls.js';

/** For `launcher.open`: whether the default application takes the target, or the user picks one. */
export interface OpenOptions extends ParentOptions {
  /** Lets the user choose the application. The portal only. Default: false. */
  readonly ask?: boolean;
}

/** A draft for the user's mail program. Nothing is sent until the user sends it. */
export interface EmailOptions extends ParentOptions {
  readonly to?: readonly string[];
  readonly cc?: readonly string[];
  readonly bcc?: readonly string[];
  readonly subject?: string;
  readonly body?: string;
  /** Paths. */
  readonly attachments?: readonly string[];
}

/** The text and the files to pass to another program. */
export interface ShareOptions extends ParentOptions {
  readonly title?: string;
  readonly text?: string;
  /** Paths. */
  readonly files?: readonly string[];
}

/** `copied` means that there was no way to share, so the content is on the clipboard. */
export type ShareResult = 'shared' | 'copied' | 'cancelled';

/** Puts text, absolute paths or both on the clipboard. */
export type CopyToClipboard = (content: {
  readonly text?: string;
  readonly files?: readonly string[];
}) => Promise<void>;

/** Hands things to other applications. A boolean is false when the user was asked which application, and chose none. */
export interface Launcher {
  /** A string that starts with a scheme, such as `https:`, is a URL. Any other is a path. */
  open(target: string | URL, options?: OpenOptions): Promise<boolean>;
  showInFolder(path: string, options?: ParentOptions): Promise<boolean>;
  /** Opens a draft. Nothing is sent. */
  composeEmail(options: EmailOptions): Promise<boolean>;
  /** Offers a lone file to an application of the user's choice, and anything else by e-mail. Failing that, copies it. */
  share(options: ShareOptions): Promise<ShareResult>;
}
