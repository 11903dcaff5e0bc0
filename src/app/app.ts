import { computed, signal } from '@preact/signals-core';
import { createAccessibility } from '../../a11y/accessibility.js';
import { createBackend } from '../../backends/factory.js';
import { safeSink } from '../../core/callbacks.js';
import { Emitter } from '../../core/emitter.js';
import type { Appearance } from '../../services/appearance/contract.js';
import { createServices, type Services } from '../../services/services.js';
import { assetRules } from '../images/policy.js';
import { Renderer } from '../render/renderer.js';
import { loadTextEngine } from '../text/text-engine.js';
import { systemTheme } from '../theme/system.js';
import type { Theme } from '../theme/theme.js';
import { lightTheme, resolveTheme } from '../theme/themes.js';
import { viewsLoaded } from '../views/base/on-demand.js';
import { checked, demand, oneOf } from '../views/base/props.js';
import { rootScope } from '../views/base/scope.js';
import type { App, AppEvents, AppOptions, QuitEvent } from './contract.js';
import { checkInputMethod, chooseRoutes } from './ime/choose.js';
import { FirstFrame } from './first-frame.js';
import { InputQueue } from './input-queue.js';
import { chooseFormats, chooseLocale, isRightToLeft } from './locale.js';
import { Quitting } from './quitting.js';
import type { Shared } from './shared.js';
import { Window } from './window.js';

const QUIT_TIMEOUT = 5000;

/** Connects to the display. There is no loop to run: the process lasts as long as a window is open. */
export async function createApp(options: AppOptions): Promise<App> {
  demand(typeof options === 'object' && options, 'createApp takes options, such as { id, name }', options);
  const { id, env = process.env, onError: sink = console.error } = options;
  demand(typeof sink === 'function', '"onError" must be a function', sink);
  const onError = safeSink(sink);
  const firstFrame = new FirstFrame();
  const services: Services = createServices({
    firstFrame: firstFrame.passed,
    id,
    name: options.name,
    overrides: options.services,
    env,
    onError,
    activeWindow: () => [...windows].find((window) => window.active.peek()),
    copyToClipboard: (content) => backend.clipboard.write(content),
  });
  const name = options.name ?? id;
  const assets = assetRules(options.assets, env);
  const locale = chooseLocale(options.locale, env);
  const renderer = oneOf(options.renderer ?? 'auto', ['auto', 'cpu', 'gpu'], 'renderer');
  checkInputMethod(env);
  const { quitTimeout = QUIT_TIMEOUT } = options;
  const isTimeout = typeof quitTimeout === 'number' && quitTimeout > 0 && quitTimeout < 2 ** 31;
  demand(isTimeout, 'quitTimeout must be a positive, finite number of milliseconds', quitTimeout);
  const choice = checked(options.theme ?? 'system', (theme) => (theme === 'system' ? undefined : resolveTheme(theme)));

  const loading = loadTextEngine();
  loading.catch(() => {});
  const backend = await createBackend({ backend: options.backend, appId: id, scale: options.scale, env, onError });
  const { dispatcher } = backend;
  const headless = backend.name === 'headless';
  // Headless pixels must be the same on every machine, so they ignore the desktop's settings.
  const appearance = headless && !options.services?.appearance ? plainAppearance() : services.appearance;
  const [text] = await Promise.all([loading, appearance.ready]).catch((error: unknown) => {
    backend.close();
    throw error;
  });

  let lastTheme = lightTheme;
  const theme = computed((): Theme => {
    dispatcher.guard(() => (lastTheme = choice() ?? systemTheme(appearance)));
    return lastTheme;
  });
  const offTheBus = headless && env.MULLION_HEADLESS_ACCESSIBILITY !== '1';
  const accessibility = offTheBus
    ? undefined
    : createAccessibility({ name, dispatcher, env, after: firstFrame.passed });
  const debugAreas = env.MULLION_DEBUG?.split(',') ?? [];
  const [outlines, showsDamage] = [signal(debugAreas.includes('layout')), signal(debugAreas.includes('damage'))];
  const shared: Shared = {
    id,
    backend,
    text,
    services,
    assets,
    locale,
    formats: chooseFormats(options.locale, env),
    env,
    outlines,
    showsDamage,
    firstFrame: firstFrame.passed,
    renderer: new Renderer(headless && renderer === 'auto' ? 'cpu' : renderer),
    accessibility,
    scope: rootScope(
      { theme, textScale: appearance.textScale, rtl: signal(isRightToLeft(locale)) },
      options.locale && locale,
    ),
    reducedMotion: appearance.reducedMotion,
    input: new InputQueue(dispatcher),
    inputRoutes: chooseRoutes(backend.name, env),
  };
  const events = new Emitter<AppEvents>(dispatcher);
  const windows = new Set<Window>();
  const quitting = new Quitting({
    dispatcher,
    services,
    timeout: quitTimeout,
    firstFrame: firstFrame.passed,
    // What an input method is still composing is the user's work too.
    prepare: () => windows.forEach((window) => window.finishComposition()),
  });
  backend.on('lost', (error) => {
    if (events.hasListeners('lost')) events.emit('lost', error);
    else dispatcher.reportError(error);
    return quitting.displayLost();
  });

  return {
    id,
    name,
    backend,
    dispatcher,
    services,
    theme,
    debugOutlines: outlines,
    debugDamage: showsDamage,
    get clipboard() {
      return backend.clipboard;
    },
    get windows() {
      return [...windows];
    },
    on(event, listener) {
      if (event === 'quit') return quitting.on(listener as (event: QuitEvent) => unknown);
      return events.on(event, listener);
    },
    async openWindow(windowOptions) {
      demand(
        typeof windowOptions === 'object' && windowOptions,
        'openWindow takes options, such as { title, content }',
        windowOptions,
      );
      await viewsLoaded();
      const window = new Window(shared, windowOptions);
      windows.add(window);
      firstFrame.watch(window, dispatcher);
      window.on('close', () => windows.delete(window));
      await window.sized();
      if (!window.closed && (windowOptions.visible ?? true)) window.show();
      return window;
    },
    announce(message, announceOptions) {
      demand(typeof message === 'string', 'Announce a string', message);
      accessibility?.announce(message, announceOptions);
    },
    async close() {
      backend.close();
      accessibility?.close();
      await quitting.close();
    },
  };
}

function plainAppearance(): Appearance {
  return {
    dark: signal(false),
    highContrast: signal(false),
    accent: signal(undefined),
    reducedMotion: signal(false),
    font: signal(undefined),
    textScale: signal(1),
    ready: Promise.resolve(),
  };
}
