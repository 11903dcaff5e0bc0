import type { Listenable } from '../../core/emitter.js';
import type { LogicalPoint } from '../../core/geometry.js';
import type { PixelBuffer } from '../../core/pixels.js';

/** Bytes, text to send as UTF-8, or a function that makes either when another program first asks. */
export type TransferValue = string | Uint8Array | (() => string | Uint8Array | Promise<string | Uint8Array>);

/** One thing in several forms. The receiver picks the form it likes best. */
export interface TransferContent {
  readonly text?: string;
  readonly html?: string;
  readonly png?: Uint8Array;
  /** Absolute paths. */
  readonly files?: readonly string[];
  /** Any other forms, by MIME type. */
  readonly data?: Readonly<Record<string, TransferValue>>;
}

/** Ways to give up on the program that has the data. */
export interface ReadOptions {
  readonly signal?: AbortSignal;
  /** Milliseconds that the other program may stay silent before the read fails with `timeout`. Default: 5000. */
  readonly timeout?: number;
}

/** Reads what a program offers. A form that is not on offer gives undefined. */
export interface TransferReader {
  /** The MIME types on offer. Every spelling of plain text counts as `text/plain`, which reads as UTF-8. */
  types(options?: ReadOptions): Promise<string[]>;
  read(type: string, options?: ReadOptions): Promise<Uint8Array | undefined>;
  readText(options?: ReadOptions): Promise<string | undefined>;
  readHtml(options?: ReadOptions): Promise<string | undefined>;
  readPng(options?: ReadOptions): Promise<Uint8Array | undefined>;
  /** The local paths in a file list, and none if there is no list. For other URIs, read `text/uri-list`. */
  readFiles(options?: ReadOptions): Promise<string[]>;
}

/** What `clipboard.on` takes. */
export interface ClipboardEvents {
  /** The content was replaced or cleared. Wayland tells only while a window has the keyboard, and as it gains it. */
  change: void;
}

/** The clipboard or the primary selection. Wayland allows either only to an app that has the keyboard. */
export interface Clipboard extends TransferReader, Listenable<ClipboardEvents> {
  /** False where the display has no such thing. Then every call rejects with `unsupported`. */
  readonly supported: boolean;
  /** Replaces the content. This process serves it, so it goes when the backend closes unless the desktop keeps a copy. */
  write(content: TransferContent): Promise<void>;
  writeText(text: string): Promise<void>;
  clear(): Promise<void>;
}

/** After a `move`, the source deletes its original. */
export type DropAction = 'copy' | 'move';

/** A drag that is over a surface and has not been let go. Its data cannot be read yet. */
export interface DragPosition {
  /** Relative to the surface's content. */
  readonly position: LogicalPoint;
  /** As `TransferReader.types` gives them. */
  readonly types: readonly string[];
  /** What the source allows. */
  readonly actions: readonly DropAction[];
}

/** What was let go over a surface or a drop zone, and where. */
export interface Drop {
  readonly position: LogicalPoint;
  readonly types: readonly string[];
  readonly action: DropAction;
  /** Readable until `DropTarget.drop` has settled. */
  readonly data: TransferReader;
}

/** After one or more calls of `over` comes one call of either `leave` or `drop`. */
export interface DropTarget {
  /** Says what a drop here could do; undefined refuses it. Given both actions, the user's keys choose. */
  over(drag: DragPosition): DropAction | readonly DropAction[] | undefined;
  leave?(): unknown;
  /** The source is told once this has settled. If it throws or rejects, the drop failed and a move deletes nothing. */
  drop(drop: Drop): unknown;
}

/** The picture that follows the pointer during a drag. */
export interface DragImage {
  /** At the surface's scale, and at most 1024 pixels a side. */
  readonly pixels: PixelBuffer;
  /** The point of the image that is under the pointer. Default: the top left corner. */
  readonly hotspot?: LogicalPoint;
}

/** For `startDrag`: what is offered, and what the receiver may do with it. */
export interface DragOptions {
  readonly content: TransferContent;
  /** Default: `['copy']`. */
  readonly actions?: readonly DropAction[];
  readonly image?: DragImage;
  /** Cancels the drag, as Escape does. It has no effect after the drop. */
  readonly signal?: AbortSignal;
  /** Milliseconds that the receiver may take after the drop, before the drag fails with `timeout`. Default: 60000. */
  readonly timeout?: number;
}
