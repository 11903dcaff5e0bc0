import type { Backend, PlatformWindow } from '../../../backends/contract.js';
import { MullionError } from '../../../core/errors.js';
import { ximServerName, type TextInputClient, type TextInputSink } from '../../../core/text-input.js';

/** `display` is the display's own way: XIM, text-input-v3 or GTK's context. */
export type Route = 'ibus' | 'fcitx5' | 'display';

export type OpenClient = (sink: TextInputSink) => TextInputClient | undefined | Promise<TextInputClient | undefined>;

const ROUTES = new Map<string | undefined, Route>([
  ['ibus', 'ibus'],
  ['fcitx', 'fcitx5'],
  ['fcitx5', 'fcitx5'],
  ['xim', 'display'],
  ['wayland', 'display'],
]);

export function checkInputMethod(env: NodeJS.ProcessEnv): string {
  const asked = env.MULLION_INPUT_METHOD || 'auto';
  if (asked !== 'auto' && asked !== 'none' && !ROUTES.has(asked)) {
    throw new MullionError(
      'invalid-argument',
      `MULLION_INPUT_METHOD is "${asked}". Use auto, ibus, fcitx5, xim, wayland or none.`,
    );
  }
  return asked;
}

/** The routes to try, best first. The first on which a daemon answers is used. */
export function chooseRoutes(backend: string, env: NodeJS.ProcessEnv): Route[] {
  const asked = checkInputMethod(env);
  if (asked === 'none' || backend === 'headless') return [];
  if (asked !== 'auto') return [ROUTES.get(asked)!];
  if (backend === 'gtk') return ['display'];
  const preferred = ROUTES.get(env.GTK_IM_MODULE?.split(':')[0]);
  // Wayland sessions set the other two variables for their X11 programs, so there they say nothing about us.
  const server = ximServerName(env);
  const named =
    backend === 'wayland' ? 'display' : (ROUTES.get(env.QT_IM_MODULE) ?? (server && (ROUTES.get(server) ?? 'display')));
  // Fcitx5 answers to IBus's names too, so it comes first.
  return [...new Set([preferred, named, 'fcitx5', 'ibus', 'display'] as const)].flatMap((route) => route || []);
}

export function clientsFor(
  backend: Backend,
  window: PlatformWindow,
  appId: string,
  routes: readonly Route[],
  env: NodeJS.ProcessEnv,
  after?: Promise<void>,
): OpenClient[] {
  const open: Record<Route, OpenClient> = {
    display: (sink) => backend.createTextInput?.(window, sink),
    ibus: async (sink) => new (await import('../../../services/ime/ibus.js')).IbusClient({ sink, appId, env, window }),
    fcitx5: async (sink) =>
      new (await import('../../../services/ime/fcitx.js')).FcitxClient({ sink, appId, env, window }),
  };
  return routes.map((route) => (route === 'display' ? open[route] : async (sink) => (await after, open[route](sink))));
}
