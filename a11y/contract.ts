import type { Dispatcher } from '../core/dispatcher.js';
import type { KeyEvent } from '../core/input.js';
import type { AccessibleNode, Politeness } from './node.js';

/** For `createAccessibility`: the app's name, and the dispatcher that its events are sent from. */
export interface AccessibilityOptions {
  /** The application's name, as a screen reader lists it. */
  readonly name: string;
  readonly dispatcher: Dispatcher;
  /** Where the buses' addresses and `NO_AT_BRIDGE` are read. Default: `process.env`. */
  readonly env?: NodeJS.ProcessEnv;
  /** @internal Nothing is loaded until it resolves. */
  readonly after?: Promise<void>;
}

/** How much of a key a screen reader may learn. */
export interface KeyReportOptions {
  /** A password is being typed, so nothing that tells which character it was may leave the process. */
  readonly secret?: boolean;
}

/** Whether an announcement waits its turn or interrupts. */
export interface AnnounceOptions {
  /** Default: `polite`. */
  readonly politeness?: Politeness;
}

/**
 * An application's presence on the accessibility bus. It connects in the background, never keeps the process
 * running, and costs next to nothing while nobody listens.
 */
export interface Accessibility {
  /** Whether assistive technology is being served now. */
  readonly active: boolean;
  addWindow(window: AccessibleNode): void;
  removeWindow(window: AccessibleNode): void;
  /** Says that `node` may describe itself differently now. Changes are gathered and sent after layout. */
  invalidate(node: AccessibleNode): void;
  /** Names the node that has the keyboard, or none when the app does not have it. */
  setFocus(node: AccessibleNode | undefined): void;
  /**
   * Offers a key to the screen reader; call it for each press and release, before handling the key. True means the
   * screen reader took it. The answer is a promise, which never rejects, only when there is someone to wait for.
   */
  reportKey(event: KeyEvent, options?: KeyReportOptions): boolean | Promise<boolean>;
  /** Has the screen reader say `text` once, after the changes made so far. Does nothing while nobody listens. */
  announce(text: string, options?: AnnounceOptions): void;
  close(): void;
}
