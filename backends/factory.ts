import { basename, extname } from 'node:path';
import { inspect } from 'node:util';
import { FakeClock } from '../core/clock.js';
import { Dispatcher, type ErrorSink } from '../core/dispatcher.js';
import { messageOf, MullionError } from '../core/errors.js';
import { debugLog } from '../core/log.js';
import type { Backend, BackendContext, BackendName } from './contract.js';
import type { HeadlessBackend } from './headless/backend.js';
import { checkScale, displayTitle } from './validate.js';

/** For `createBackend`: which display to use, and how. */
export interface BackendOptions {
  /** Default: `MULLION_BACKEND`, then `auto`, which tries Wayland, X11 and then GTK, and never picks `headless`. */
  readonly backend?: BackendName | 'auto';
  /** Reverse-DNS id, which desktops match to a `.desktop` file. Default: the script's name. */
  readonly appId?: string;
  /** Physical pixels in one logical pixel. Default: `MULLION_SCALE`, then the display's own. */
  readonly scale?: number;
  /** Where to read `DISPLAY`, `WAYLAND_DISPLAY` and the like. Default: `process.env`. */
  readonly env?: NodeJS.ProcessEnv;
  /** Receives whatever a listener or source throws. Default: print it to standard error. */
  readonly onError?: ErrorSink;
}

type DisplayName = Exclude<BackendName, 'headless'>;

/** In the order that `auto` tries them. */
const DISPLAYS: Record<DisplayName, (context: BackendContext) => Promise<Backend>> = {
  async wayland(context) {
    // So that an X11 session does not load the whole backend to be told this.
    const { WAYLAND_DISPLAY, WAYLAND_SOCKET } = context.env;
    if (!WAYLAND_DISPLAY && !WAYLAND_SOCKET) throw new MullionError('unavailable', 'WAYLAND_DISPLAY is not set.');
    return (await import('./wayland/backend.js')).connectWayland(context);
  },
  x11: async (context) => (await import('./x11/backend.js')).connectX11(context),
  gtk: async (context) => (await import('./gtk/backend.js')).connectGtk(context),
};
export const DISPLAY_NAMES = Object.keys(DISPLAYS) as DisplayName[];
const CHOICES = ['auto', ...DISPLAY_NAMES, 'headless'] as const;

const log = debugLog('backend');

/** Connects to a display. Rejects with `no-backend`, listing each one tried, when none works. */
export function createBackend(options: BackendOptions & { backend: 'headless' }): Promise<HeadlessBackend>;
export function createBackend(options?: BackendOptions): Promise<Backend>;
export async function createBackend(options: BackendOptions = {}): Promise<Backend> {
  checkOptions(options);
  const { env = process.env, onError } = options;
  const choice = chooseBackend(options.backend, env);
  const context = { appId: displayTitle(options.appId ?? scriptName()), scale: chooseScale(options.scale, env), env };

  if (choice === 'headless') {
    const clock = new FakeClock();
    const { createHeadless } = await import('./headless/backend.js');
    return createHeadless({ ...context, dispatcher: new Dispatcher({ clock, onError }) }, clock);
  }

  const dispatcher = new Dispatcher({ onError });
  const failures = new Map<DisplayName, unknown>();
  for (const name of choice === 'auto' ? DISPLAY_NAMES : [choice]) {
    try {
      const backend = await DISPLAYS[name]({ ...context, dispatcher });
      log(`using ${name}`);
      return backend;
    } catch (error) {
      log(`${name} failed: ${messageOf(error)}`);
      failures.set(name, error);
    }
  }
  const lines = [
    'Cannot open a display. Tried:',
    ...[...failures].map(([name, error]) => `  ${name}: ${messageOf(error)}`),
    'Run inside a desktop session, or set MULLION_BACKEND=headless to draw in memory.',
  ];
  throw new MullionError('no-backend', lines.join('\n'), { cause: new AggregateError(failures.values()) });
}

/** For callers without types. */
function checkOptions(options: BackendOptions): void {
  const demand = (met: boolean, rule: string, value: unknown): void => {
    if (!met) throw new MullionError('invalid-argument', `${rule}, not ${inspect(value, { depth: -1 })}.`);
  };
  const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;
  demand(isObject(options), "createBackend takes an object such as { backend: 'x11' }", options);
  const { appId, env, onError } = options;
  const isName = typeof appId === 'string' && appId !== '';
  demand(appId === undefined || isName, 'The appId option must be a name such as "org.example.Hello"', appId);
  demand(env === undefined || isObject(env), 'The env option must be an object such as process.env', env);
  demand(onError === undefined || typeof onError === 'function', 'The onError option must be a function', onError);
}

function chooseBackend(option: string | undefined, env: NodeJS.ProcessEnv): (typeof CHOICES)[number] {
  // Asking for `auto` is no choice at all, so the user's variable still counts.
  const fromOption = option !== undefined && option !== 'auto';
  const wanted = fromOption ? option : env.MULLION_BACKEND?.trim().toLowerCase() || 'auto';
  const choice = CHOICES.find((name) => name === wanted);
  if (choice) return choice;
  const source = fromOption ? 'The backend option' : 'MULLION_BACKEND';
  throw new MullionError('invalid-argument', `${source} must be one of ${CHOICES.join(', ')}, not "${wanted}".`);
}

function chooseScale(option: number | undefined, env: NodeJS.ProcessEnv): number | undefined {
  if (option !== undefined) {
    checkScale('The scale option', option, inspect(option));
    return option;
  }
  const written = env.MULLION_SCALE?.trim();
  if (!written) return undefined;
  checkScale('MULLION_SCALE', Number(written), `"${written}"`);
  return Number(written);
}

function scriptName(): string {
  const script = process.argv[1] ?? 'node';
  return basename(script, extname(script));
}
