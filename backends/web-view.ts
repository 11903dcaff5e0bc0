import type { Listenable } from '../core/emitter.js';
import type { MullionError } from '../core/errors.js';
import type { LogicalRect } from '../core/geometry.js';
import type { KeyEvent } from '../core/input.js';

/** For a bare window's `createWebView`. */
export interface PlatformWebViewOptions {
  /** Sees each key before the page does, and keeps it from the page by giving true. `secret` is for a password field. */
  readonly filterKey?: (event: KeyEvent, secret: boolean) => boolean | Promise<boolean>;
}

/** What a browser's toolbar would show of the page. */
export interface WebPageState {
  readonly url: string;
  readonly title: string;
  readonly loading: boolean;
  readonly canGoBack: boolean;
  readonly canGoForward: boolean;
}

/** The page or one of its frames is about to go somewhere, also by a redirect or because the app asked. */
export interface WebNavigation {
  readonly url: string;
  /** The page asked for a new window. None opens: it is for the app to show the URL somewhere. */
  readonly newWindow: boolean;
  /** A click or a key led to it. */
  readonly byUser: boolean;
  /** Stays where it is. Call it before the listener returns. */
  preventDefault(): void;
}

/** What a page passed to `mullion.postMessage`. Trust it no more than the page. */
export interface WebMessage {
  readonly data: unknown;
  /** The sender's, such as `https://example.org`. A page cannot forge it. */
  readonly origin: string;
}

/** For a web view's `evaluate`: values for the expression, and when to give up. */
export interface EvaluateOptions {
  /** Names for the expression to use. Their values travel as JSON, so text in them is never run. */
  readonly variables?: Readonly<Record<string, unknown>>;
  readonly signal?: AbortSignal;
  /** Milliseconds, the wait for a page that is loading included. Default: 30000. */
  readonly timeout?: number;
}

/** What an app does with a page. Once the view is closed, each call fails with `invalid-state`. */
export interface WebPage {
  /** Goes to an `http`, `https`, `file`, `data` or `about` URL. */
  load(url: string | URL): void;
  /** `baseUrl` is what relative links start from, and gives the page its origin. */
  loadHtml(html: string, baseUrl?: string | URL): void;
  goBack(): void;
  goForward(): void;
  reload(): void;
  stop(): void;
  /** Gives the awaited value of a JavaScript expression, as JSON carries it. It waits for a page that is loading. */
  evaluate(expression: string, options?: EvaluateOptions): Promise<unknown>;
  /** Sends JSON to the `message` listeners of the page's `mullion` object, once the page has loaded. */
  postMessage(data: unknown): void;
}

/** What `on` takes for the web view of a bare window. */
export interface WebViewEvents {
  navigate: WebNavigation;
  /** A page has loaded. The payload is its URL. */
  load: string;
  /** A page could not be loaded, or its process ended. */
  error: MullionError;
  state: WebPageState;
  message: WebMessage;
  /** The view gained or lost the window's keyboard, as by a click. */
  focus: boolean;
  /** A key that the page had no use for, such as Tab past its last control. */
  keydown: KeyEvent;
  /** The page has a new root on the accessibility bus. The payload is for an accessible node's `embeds`. */
  accessible: string;
  close: void;
}

/** A web page that lies over the pixels of a window. */
export interface PlatformWebView extends WebPage, Listenable<WebViewEvents> {
  readonly state: WebPageState;
  readonly closed: boolean;
  /** Shows the page at `bounds`, but only what is inside `clip`. Without bounds it is hidden, as it is at first. */
  place(bounds: LogicalRect | undefined, clip?: LogicalRect): void;
  /** Sends the window's keys to the page. */
  focus(): void;
  /** Gives them back to the window's listeners. A click beside the page does not: that is for the app to decide. */
  blur(): void;
  close(): void;
}
