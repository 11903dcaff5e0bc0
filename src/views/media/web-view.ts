import { effect, signal, untracked, type ReadonlySignal } from '@preact/signals-core';
import type { PlatformWebView, WebMessage, WebNavigation, WebPage, WebPageState } from '../../../backends/web-view.js';
import { MullionError } from '../../../core/errors.js';
import { intersect, rectOfSize, type LogicalRect } from '../../../core/geometry.js';
import { toSurface, visualParent } from '../base/coordinates.js';
import { ViewNode } from '../base/node.js';
import { demand, nameProp, read, type Prop } from '../base/props.js';
import type { View, ViewProps } from '../base/view.js';

/** For `webView`: the page, and handlers for what it does. */
export interface WebViewProps extends ViewProps {
  /** What the page is, for screen readers. */
  readonly label: Prop<string>;
  /** Give this or `html`. The view goes to each new value. */
  readonly url?: Prop<string | URL>;
  readonly html?: Prop<string>;
  /** What the links in `html` are relative to. */
  readonly baseUrl?: string | URL;
  readonly onNavigate?: (navigation: WebNavigation) => unknown;
  readonly onLoad?: (url: string) => unknown;
  /** Without it, a failure goes to the app's error sink. */
  readonly onError?: (error: MullionError) => unknown;
  readonly onMessage?: (message: WebMessage) => unknown;
}

/** Its methods work while it is in a window. Each time that it comes into one, the page loads anew. */
export interface WebView extends View, WebPage {
  readonly page: ReadonlySignal<WebPageState>;
}

const NO_PAGE: WebPageState = { url: '', title: '', loading: false, canGoBack: false, canGoForward: false };
const NATURAL_SIZE = { width: 480, height: 320, minHeight: 0 };

/** A web page. It needs the gtk backend, and lies over all that is drawn in the window. */
export function webView(props: WebViewProps): WebView {
  const name = nameProp(props, 'web view');
  demand(props.url === undefined || props.html === undefined, 'A web view takes a url or html', 'both');
  const page = signal(NO_PAGE);
  const plug = signal<string | undefined>(undefined);
  let platform: PlatformWebView | undefined;

  function mount(view: ViewNode): () => void {
    const { window, host } = view;
    if (view.ancestry().at(-1)!.host !== host) throw new MullionError('unsupported', 'A popup cannot hold a web view.');
    const web = (platform = window.createWebView());
    web.on('navigate', (navigation) => props.onNavigate?.(navigation));
    web.on('load', (url) => props.onLoad?.(url));
    web.on('message', (message) => props.onMessage?.(message));
    web.on('error', (error) => (props.onError ? props.onError(error) : window.dispatcher.reportError(error)));
    web.on('state', (state) => (page.value = state));
    web.on('accessible', (address) => (plug.value = address));
    web.on('focus', (focused) => focused && !view.is('focus') && (window.focus.moveTo(view, 'pointer') || web.blur()));
    const show = (): void => {
      const [url, html] = [read(props.url), read(props.html)];
      if (url !== undefined) web.load(url);
      else if (html !== undefined) web.loadHtml(html, props.baseUrl);
    };
    const stops = [
      effect(() => view.guard(show)),
      window.afterUpdate(() => untracked(() => follow(view, web))),
      () => web.close(),
    ];
    return () => {
      for (const stop of stops) stop();
      [platform, page.value, plug.value] = [undefined, NO_PAGE, undefined];
    };
  }

  const node = new ViewNode(props, {
    defaults: { width: 'fill', height: 'fill' },
    measure: (room) => ({ ...NATURAL_SIZE, width: Math.min(room, NATURAL_SIZE.width) }),
    focusable: true,
    behaviours: [
      {
        mount(view) {
          let unmount: (() => void) | undefined;
          try {
            unmount = mount(view);
          } catch (error) {
            view.guard(() =>
              props.onError && error instanceof MullionError ? props.onError(error) : Promise.reject(error),
            );
          }
          return unmount;
        },
        focus: () => platform?.closed || platform?.focus(),
        blur: () => platform?.closed || platform?.blur(),
      },
    ],
    describe: () => ({ role: 'group', name: name(), embeds: plug.value }),
  });

  const open = (): PlatformWebView => {
    node.host?.update();
    if (platform) return platform;
    throw new MullionError('invalid-state', 'This web view is not in a window of the gtk backend.');
  };
  const methods: WebPage = {
    load: (url) => open().load(url),
    loadHtml: (html, baseUrl) => open().loadHtml(html, baseUrl),
    goBack: () => open().goBack(),
    goForward: () => open().goForward(),
    reload: () => open().reload(),
    stop: () => open().stop(),
    evaluate: async (expression, options) => open().evaluate(expression, options),
    postMessage: (data) => open().postMessage(data),
  };
  return Object.assign(node, methods, { page });
}

/** Nothing can be drawn over a page, so it steps aside for a dialog. */
function follow(view: ViewNode, web: PlatformWebView): void {
  if (web.closed) return;
  if (!view.box.placed || !view.window.focus.reaches(view)) return web.place(undefined);
  const bounds = toSurface(view, view.inner);
  let clip: LogicalRect = bounds;
  for (let outer = visualParent(view); outer; outer = visualParent(outer)) {
    if (outer.picture.layer.effects.clip) clip = intersect(clip, toSurface(outer, rectOfSize(outer.size)));
  }
  web.place(bounds, clip);
  // GTK takes the keyboard from a widget that it hides.
  if (view.is('focus')) web.focus();
}
