import type { ReadonlySignal } from '@preact/signals-core';
import type { AccessibleNode, Politeness } from '../../../a11y/node.js';
import type { PopupOptions } from '../../../backends/contract.js';
import type { Clipboard, DragOptions, DropAction } from '../../../backends/transfer/contract.js';
import type { PlatformWebView } from '../../../backends/web-view.js';
import type { Dispatcher } from '../../../core/dispatcher.js';
import type { LogicalPoint, LogicalRect } from '../../../core/geometry.js';
import type { Services } from '../../../services/services.js';
import type { AssetRules } from '../../images/policy.js';
import type { TextEngine } from '../../text/text-engine.js';
import type { FocusManager } from './focus.js';
import type { FrameClock } from './frame-clock.js';
import type { ViewNode } from './node.js';

export type Phase = 'structure' | 'layout' | 'paint';

/** The surface that a view is drawn on: a window or one of its popups. */
export interface Host {
  readonly window: WindowHost;
  /** Relative to the window's content. */
  readonly origin: LogicalPoint;
  readonly scale: number;
  schedule(phase: Phase, view: ViewNode): void;
  /** Does what is scheduled, so that bounds are true. Does nothing if it is already under way. */
  update(): void;
}

export interface PopupRequest extends Pick<PopupOptions, 'side' | 'dismissable'> {
  /** The view that the popup belongs to, and closes with. Keys bubble from the content to it. */
  readonly owner: ViewNode;
  readonly content: ViewNode;
  /** In the owner's coordinates. Default: all of it. */
  readonly anchor?: LogicalRect;
  readonly minWidth?: number;
  /** Whether the content is a child of the window, and not of its owner, for keys and screen readers. */
  readonly standalone?: boolean;
  /** Whether a press on this view, outside the popup, is the view's to handle and leaves the popup open. */
  readonly spares?: ViewNode;
  /** Whether the press that opens it can be dragged into it, and released there to choose. */
  readonly takesDrag?: boolean;
  readonly onClose?: () => void;
}

export interface Closable {
  close(): void;
}

/** BCP 47 tags. A user may have English messages, British dates and German numbers. */
export interface Formats {
  readonly numbers: string;
  /** For times too. */
  readonly dates: string;
  readonly sorting: string;
}

/** All that views need from the window they are in. */
export interface WindowHost {
  readonly dispatcher: Dispatcher;
  readonly text: TextEngine;
  readonly clock: FrameClock;
  readonly focus: FocusManager;
  /** The window has the keyboard. */
  readonly active: ReadonlySignal<boolean>;
  /** Whether to outline every view. */
  readonly outlines: ReadonlySignal<boolean>;
  /** The mounted views that take keys from anywhere in the window. */
  readonly shortcutViews: Set<ViewNode>;
  readonly clipboard: Clipboard;
  readonly primarySelection: Clipboard;
  readonly services: Services;
  readonly assets: AssetRules;
  /** The language of messages, as a BCP 47 tag. */
  readonly locale: string;
  readonly formats: Formats;
  portalParent(): Promise<string>;
  /** Tells the display that this window may take drops. */
  acceptDrops(): void;
  startDrag(options: DragOptions): Promise<DropAction | undefined>;
  /** A web page whose keys pass the screen reader, and go on to the views if the page has no use for them. */
  createWebView(): PlatformWebView;
  /** Calls `listener` each time that layout has come to rest, until the returned function is called. */
  afterUpdate(listener: () => void): () => void;
  invalidate(node: AccessibleNode): void;
  announce(text: string, politeness?: Politeness): void;
  openPopup(request: PopupRequest): Closable;
  /** Shows a view over the content, with all of the window as its room. */
  openOverlay(view: ViewNode): Closable;
  /** Turns what an input method is composing into text of its field. */
  finishComposition(): void;
  /** Keeps further input waiting until `work` settles, but only for a moment. */
  holdInput(work: Promise<unknown>): void;
  /** Something that will change the picture is under way, such as an image loading. Offscreen rendering waits. */
  expect(work: Promise<unknown>): void;
}
