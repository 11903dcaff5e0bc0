import { inspect, isDeepStrictEqual } from 'node:util';
import { Emitter, type Unsubscribe } from '../../../core/emitter.js';
import { MullionError } from '../../../core/errors.js';
import { intersect, isEmpty, type LogicalRect } from '../../../core/geometry.js';
import type { KeyEvent } from '../../../core/input.js';
import type { Pointer } from '../../../native/ffi.js';
import { gdk } from '../../../native/gtk/gdk.js';
import { connect, glib, readError, type GlibError } from '../../../native/gtk/glib.js';
import { gtk } from '../../../native/gtk/gtk.js';
import { DecisionType, LoadEvent, PASSWORD_PURPOSES, webkit } from '../../../native/gtk/webkit.js';
import type {
  EvaluateOptions,
  PlatformWebView,
  PlatformWebViewOptions,
  WebNavigation,
  WebPageState,
  WebViewEvents,
} from '../../web-view.js';
import type { GtkWindow } from '../window.js';
import { PageChannel } from './channel.js';
import { createWebKitView, plugListeners } from './engine.js';

const SCHEMES = ['http:', 'https:', 'file:', 'data:', 'about:'];
/** A load that was stopped, replaced or vetoed has not failed. */
const NO_FAILURES = ['WebKitNetworkError 302', 'WebKitPolicyError 102'];
/** Of `GtkDirectionType`. */
const TAB_FORWARD = 0;
const TAB_BACKWARD = 1;
const CLOSED = 'This web view is closed. Create a new one.';

export class GtkWebView implements PlatformWebView {
  state: WebPageState = { url: '', title: '', loading: false, canGoBack: false, canGoForward: false };
  closed = false;
  readonly widget: Pointer;
  readonly #window: GtkWindow;
  readonly #options: PlatformWebViewOptions;
  /** A `GtkLayout` around `widget`, which cuts it off. */
  readonly #frame: Pointer;
  readonly #events: Emitter<WebViewEvents>;
  readonly #channel: PageChannel;
  readonly #cleanUps: (() => unknown)[];
  #place: readonly [bounds: LogicalRect, clip: LogicalRect] | undefined;
  #applied: unknown;
  #keys: Promise<unknown> = Promise.resolve();
  /** The last Tab that went to the page, for each direction. */
  readonly #tabs = new Map<number, KeyEvent>();
  /** A Tab has been reported as it left the page. */
  #hasTabbedOut = false;
  #focused = false;
  #failed = false;

  constructor(window: GtkWindow, options: PlatformWebViewOptions) {
    const { dispatcher, loop, keys } = window.display;
    const widget = (this.widget = createWebKitView());
    this.#window = window;
    this.#options = options;
    this.#events = new Emitter(dispatcher);
    this.#channel = new PageChannel(widget, loop, (message) => this.#events.emit('message', message));
    this.#frame = gtk().gtk_layout_new(null, null);
    gtk().gtk_layout_put(this.#frame, widget, 0, 0);
    gtk().gtk_layout_put(window.content, this.#frame, 0, 0);
    gtk().gtk_widget_show(widget);

    const socket = gtk().gtk_widget_get_accessible(widget);
    plugListeners.set(socket, (plug) => this.#later(() => this.#events.emit('accessible', plug)));
    const onState = (): void => this.#later(() => this.#readState());
    this.#cleanUps = [
      () => plugListeners.delete(socket),
      ...['uri', 'title', 'is-loading'].map((name) => connect(widget, `notify::${name}`, ['ptr'], onState)),
      connect(webkit().webkit_web_view_get_back_forward_list(widget), 'changed', ['ptr?', 'ptr?'], onState),
      connect(widget, 'load-changed', ['int'], (stage) => {
        this.#channel.unreadLoadNews++;
        this.#later(() => this.#notifyLoad(stage));
      }),
      connect(widget, 'load-failed', ['int', 'str', 'ptr'], (_, url, address) => {
        const error = readError(address);
        this.#later(() => this.#notifyFailed(url, error));
        // WebKit's own error page would count as a page that loaded.
        return true;
      }),
      connect(widget, 'web-process-terminated', ['int'], () => this.#later(() => this.#notifyCrashed())),
      connect(widget, 'decide-policy', ['ptr', 'int'], (decision, type) => this.#decide(decision, type)),
      connect(widget, 'create', ['ptr'], (action) => {
        const navigation = describeAction(action, true);
        this.#later(() => this.#allows(navigation));
      }),
      connect(window.widget, 'set-focus', ['ptr?'], () => this.#later(() => this.#readFocus())),
      // At Tab past a page's last control GTK would move the focus, which is for the app to do.
      connect(window.widget, 'focus', ['int'], (direction) => this.#tabOut(direction)),
      // WebKit sends a key that the page left alone up to the widgets around it.
      connect(this.#frame, 'key-press-event', ['ptr'], (event) => {
        const key = keys.describe(event);
        if (this.#hasTabbedOut && movesFocus(key)) this.#hasTabbedOut = false;
        else this.#later(() => this.#events.emit('keydown', key));
        return true;
      }),
    ];
    window.webViews.add(this);
  }

  on<Name extends keyof WebViewEvents>(name: Name, listener: (event: WebViewEvents[Name]) => unknown): Unsubscribe {
    return this.#events.on(name, listener);
  }

  load(url: string | URL): void {
    webkit().webkit_web_view_load_uri(this.#open(), checkUrl(url));
  }

  loadHtml(html: string, baseUrl?: string | URL): void {
    if (typeof html !== 'string')
      throw new MullionError('invalid-argument', `HTML must be a string, not ${typeof html}.`);
    const base = baseUrl === undefined ? null : checkUrl(baseUrl);
    // C would stop at the first NUL.
    webkit().webkit_web_view_load_html(this.#open(), html.replaceAll('\0', '\ufffd'), base);
  }

  goBack(): void {
    webkit().webkit_web_view_go_back(this.#open());
  }

  goForward(): void {
    webkit().webkit_web_view_go_forward(this.#open());
  }

  reload(): void {
    webkit().webkit_web_view_reload(this.#open());
  }

  stop(): void {
    webkit().webkit_web_view_stop_loading(this.#open());
  }

  evaluate(expression: string, options?: EvaluateOptions): Promise<unknown> {
    return this.#channel.evaluate(expression, options);
  }

  postMessage(data: unknown): void {
    this.#open();
    this.#channel.postMessage(data);
  }

  place(bounds: LogicalRect | undefined, clip = bounds): void {
    this.#open();
    for (const rect of bounds ? [bounds, clip] : []) {
      if ([rect?.x, rect?.y, rect?.width, rect?.height].every(Number.isFinite)) continue;
      throw new MullionError(
        'invalid-argument',
        `A web view's place needs x, y, width and height, not ${inspect(rect)}.`,
      );
    }
    this.#place = bounds && clip && [bounds, intersect(bounds, clip)];
    this.applyPlace();
  }

  /** Also for when the window's zoom has changed. */
  applyPlace(): void {
    const [window, place] = [this.#window, this.#place];
    const rects = place && !isEmpty(place[1]) ? place.map((rect) => Array.from(window.toGtk(rect))) : undefined;
    if (isDeepStrictEqual(rects, this.#applied)) return;
    this.#applied = rects;
    gtk().gtk_widget_set_visible(this.#frame, rects !== undefined);
    if (!rects) return;
    // WebKit follows `Xft.dpi` by itself, but not a scale that the app forces.
    if (window.display.isX11)
      webkit().webkit_web_view_set_zoom_level(this.widget, window.zoom / window.display.textScale);
    const [[x = 0, y = 0, width = 0, height = 0] = [], [left = 0, top = 0, shownWidth = 0, shownHeight = 0] = []] =
      rects;
    gtk().gtk_layout_move(window.content, this.#frame, left, top);
    gtk().gtk_widget_set_size_request(this.#frame, shownWidth, shownHeight);
    gtk().gtk_layout_move(this.#frame, this.widget, x - left, y - top);
    gtk().gtk_widget_set_size_request(this.widget, width, height);
  }

  focus(): void {
    gtk().gtk_widget_grab_focus(this.#open());
  }

  blur(): void {
    if (gtk().gtk_window_get_focus(this.#window.widget) === this.#open())
      gtk().gtk_widget_grab_focus(this.#window.content);
  }

  /** Runs inside C. Holds a key back until the app's filter has answered, and returns whether it did. */
  takeKey(event: Pointer, key: KeyEvent): boolean {
    if (movesFocus(key)) this.#tabs.set(key.modifiers.shift ? TAB_BACKWARD : TAB_FORWARD, key);
    const { filterKey } = this.#options;
    if (!filterKey) return false;
    const { loop, dispatcher } = this.#window.display;
    const copy = gdk().gdk_event_copy(event);
    const passOn = async (): Promise<void> => {
      try {
        if (!this.closed && !(await filterKey(key, this.#inPasswordField)) && !this.closed)
          gtk().gtk_main_do_event(copy);
      } finally {
        gdk().gdk_event_free(copy);
      }
    };
    loop.later(() => (this.#keys = this.#keys.then(passOn).catch((error: unknown) => dispatcher.reportError(error))));
    return true;
  }

  close(): void {
    if (this.closed) return;
    this.blur();
    this.closed = true;
    this.#window.webViews.delete(this);
    for (const cleanUp of this.#cleanUps) cleanUp();
    this.#channel.close(new MullionError('invalid-state', CLOSED));
    gtk().gtk_widget_destroy(this.#frame);
    glib().g_object_unref(this.widget);
    this.#events.emit('close', undefined);
  }

  /** WebKit knows of fields in any frame, but keeps the purpose of the last one after the focus has left it. */
  get #inPasswordField(): boolean {
    if (this.#channel.focusIsPlain) return false;
    const context = webkit().webkit_web_view_get_input_method_context(this.widget);
    return PASSWORD_PURPOSES.includes(webkit().webkit_input_method_context_get_input_purpose(context));
  }

  #open(): Pointer {
    if (this.closed) throw new MullionError('invalid-state', CLOSED);
    return this.widget;
  }

  #later(task: () => unknown): void {
    this.#window.later(() => this.closed || task());
  }

  /** WebKit 2.50 goes on to send that Tab up as a key that the page left alone, and 2.52 does not. */
  #tabOut(direction: number): boolean {
    if (gtk().gtk_window_get_focus(this.#window.widget) !== this.widget) return false;
    const key = this.#tabs.get(direction);
    this.#hasTabbedOut = key !== undefined;
    if (key) this.#later(() => this.#events.emit('keydown', key));
    return true;
  }

  #decide(decision: Pointer, type: number): boolean {
    if (type !== DecisionType.navigation && type !== DecisionType.newWindow) return false;
    const action = webkit().webkit_navigation_policy_decision_get_navigation_action(decision);
    const navigation = describeAction(action, type === DecisionType.newWindow);
    glib().g_object_ref(decision);
    this.#window.display.loop.later(() => {
      if (!this.closed && this.#allows(navigation) && !navigation.newWindow)
        webkit().webkit_policy_decision_use(decision);
      else webkit().webkit_policy_decision_ignore(decision);
      glib().g_object_unref(decision);
    });
    return true;
  }

  #allows(navigation: Omit<WebNavigation, 'preventDefault'>): boolean {
    let allowed = true;
    this.#events.emit('navigate', { ...navigation, preventDefault: () => void (allowed = false) });
    return allowed;
  }

  #notifyLoad(stage: number): void {
    this.#channel.unreadLoadNews--;
    if (stage === LoadEvent.started) this.#failed = false;
    if (stage === LoadEvent.committed) {
      this.#channel.notifyPageGone();
      this.#channel.listen();
    }
    this.#readState();
    if (stage === LoadEvent.finished && !this.#failed && !this.closed) this.#events.emit('load', this.state.url);
  }

  #notifyFailed(url: string, { domain, code, message }: GlibError): void {
    this.#failed = true;
    if (NO_FAILURES.includes(`${domain} ${code}`)) return;
    // The rest of a URL may hold a password or a token.
    const { protocol, host, pathname } = URL.canParse(url) ? new URL(url) : new URL('about:blank');
    const place = host ? `${protocol}//${host}${pathname}` : `${protocol}${pathname.slice(0, 200)}`;
    this.#events.emit('error', new MullionError('unavailable', `Cannot load ${place}: ${message}`));
  }

  #notifyCrashed(): void {
    this.#channel.notifyPageGone();
    this.#events.emit('error', new MullionError('unavailable', "The page's process has ended. Load the page again."));
  }

  #readState(): void {
    const [api, { widget }] = [webkit(), this];
    const state = {
      url: api.webkit_web_view_get_uri(widget) ?? '',
      title: api.webkit_web_view_get_title(widget) ?? '',
      loading: api.webkit_web_view_is_loading(widget),
      canGoBack: api.webkit_web_view_can_go_back(widget),
      canGoForward: api.webkit_web_view_can_go_forward(widget),
    };
    this.#channel.flush();
    if (!isDeepStrictEqual(state, this.state)) this.#events.emit('state', (this.state = state));
  }

  #readFocus(): void {
    const focused = gtk().gtk_window_get_focus(this.#window.widget) === this.widget;
    if (focused !== this.#focused) this.#events.emit('focus', (this.#focused = focused));
  }
}

function describeAction(action: Pointer, newWindow: boolean): Omit<WebNavigation, 'preventDefault'> {
  const url = webkit().webkit_uri_request_get_uri(webkit().webkit_navigation_action_get_request(action));
  return { url, newWindow, byUser: webkit().webkit_navigation_action_is_user_gesture(action) };
}

function checkUrl(url: string | URL): string {
  const parsed = URL.canParse(String(url)) ? new URL(url) : undefined;
  if (parsed && SCHEMES.includes(parsed.protocol)) return parsed.href;
  const remedy = 'For a path, use pathToFileURL.';
  throw new MullionError('invalid-argument', `A web view's URL must start with one of ${SCHEMES.join(' ')} ${remedy}`);
}

function movesFocus({ type, key, modifiers }: KeyEvent): boolean {
  return type === 'keydown' && key === 'Tab' && !modifiers.control && !modifiers.alt && !modifiers.meta;
}
