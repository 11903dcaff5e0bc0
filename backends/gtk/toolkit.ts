// GTK starts once in a process, on one display, and cannot be shut down. Each backend of the process shares it.
import { existsSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { withDeadline } from '../../core/deadline.js';
import { messageOf, MullionError } from '../../core/errors.js';
import type { Pointer } from '../../native/ffi.js';
import { loadFontconfig } from '../../native/fontconfig.js';
import { createCallback, halt, isHalted, oneShot } from '../../native/gtk/binder.js';
import { gdk } from '../../native/gtk/gdk.js';
import { glib } from '../../native/gtk/glib.js';
import { gtk } from '../../native/gtk/gtk.js';
import { xcb } from '../../native/xcb.js';
import type { BackendContext } from '../contract.js';
import { openConnection } from '../wayland/connection.js';
import { parseDisplay } from '../x11/protocol/address.js';
import { shakeHands } from '../x11/protocol/handshake.js';

type Protocol = 'wayland' | 'x11';

export interface Toolkit {
  readonly protocol: Protocol;
  readonly display: Pointer;
  readonly screen: Pointer;
  readonly fd: number;
  /** Each sees every event before GTK does, and returns true to keep it from GTK. */
  readonly filters: Set<(event: Pointer) => boolean>;
}

const CONNECT_DEADLINE = 5000;
const [LC_CTYPE, LC_MESSAGES] = [0, 5];
const SESSION_BUS = 2;
const ADDRESS_VARIABLES = ['DISPLAY', 'WAYLAND_DISPLAY', 'XDG_RUNTIME_DIR'];

let running: { readonly toolkit: Toolkit; readonly address: string } | undefined;

export async function openToolkit(context: BackendContext): Promise<Toolkit> {
  const { env } = context;
  const address = ADDRESS_VARIABLES.map((name) => env[name]).join('\n');
  if (!env.DISPLAY && !env.WAYLAND_DISPLAY)
    throw new MullionError('unavailable', 'Neither WAYLAND_DISPLAY nor DISPLAY is set.');
  if (!isMainThread) throw new MullionError('unsupported', 'GTK runs only on the main thread, not in a worker.');
  // `start` changes the environment, which fontconfig's thread reads.
  await loadFontconfig();
  const probe = running ? undefined : await findDisplay(context);
  try {
    if (probe) running ??= { toolkit: start(probe.protocol, context), address };
  } finally {
    probe?.close();
  }
  if (running?.address === address && !isHalted()) return running.toolkit;
  throw new MullionError(
    'invalid-state',
    'GTK can use only one display in the life of a process. Start a new process.',
  );
}

/** GTK would wait for ever on a display that does not answer, and never says why one failed. So we connect first. */
async function findDisplay({ env, dispatcher }: BackendContext): Promise<{ protocol: Protocol; close(): void }> {
  const probes: Record<Protocol, () => Promise<() => void>> = {
    async wayland() {
      const connection = await openConnection({ dispatcher, env: { ...env, WAYLAND_SOCKET: undefined } });
      return () => connection.close();
    },
    async x11() {
      const [address, failed] = [parseDisplay(env.DISPLAY), new AbortController()];
      const deadline = { milliseconds: CONNECT_DEADLINE, waitingFor: `the X server at ${address.name}` };
      const { handle } = await withDeadline(shakeHands(address, env, failed.signal), deadline).finally(() =>
        failed.abort(),
      );
      return () => xcb().xcb_disconnect(handle);
    },
  };
  const allowed = (env.GDK_BACKEND || '*').split(',').flatMap((name) => (name === '*' ? Object.keys(probes) : name));
  const failures: string[] = [];
  for (const protocol of new Set(allowed.filter((name): name is Protocol => Object.hasOwn(probes, name)))) {
    try {
      return { protocol, close: await probes[protocol]() };
    } catch (error) {
      failures.push(messageOf(error));
    }
  }
  throw new MullionError('unavailable', failures.join(' ') || 'GDK_BACKEND allows neither wayland nor x11. Unset it.');
}

function start(protocol: Protocol, { env, appId }: BackendContext): Toolkit {
  const tooOld = gtk().gtk_check_version(3, 24, 0);
  if (tooOld) throw new MullionError('unsupported', `The gtk backend needs GTK 3.24: ${tooOld}.`);
  // Mullion serves the accessibility tree itself. With GTK's bridge, the app would be on the bus twice.
  const started = withEnvironment({ ...env, GDK_BACKEND: protocol, NO_AT_BRIDGE: '1' }, () => {
    // GTK would set LC_NUMERIC too, and so change how every C library in the process reads numbers.
    gtk().gtk_disable_setlocale();
    for (const category of [LC_CTYPE, LC_MESSAGES]) glib().setlocale(category, '');
    glib().g_set_prgname(appId);
    gdk().gdk_set_program_class(appId);
    outliveSessionBus(env);
    if (!gtk().gtk_init_check(null, null)) return false;
    if (protocol === 'wayland') startTextInput();
    return true;
  });
  if (!started) throw new MullionError('unavailable', `GTK cannot use this ${protocol} display.`);

  const display = gdk().gdk_display_get_default();
  const filters: Toolkit['filters'] = new Set();
  const onEvent = createCallback(
    ['ptr'],
    (event) => [...filters].some((filter) => filter(event)) || gtk().gtk_main_do_event(event),
  );
  gdk().gdk_event_handler_set(onEvent.address, onEvent.data, null);
  const fd =
    protocol === 'x11'
      ? guardXlib(display)
      : gdk().wl_display_get_fd(gdk().gdk_wayland_display_get_wl_display(display));
  return { protocol, display, screen: gdk().gdk_display_get_default_screen(display), fd, filters };
}

/** GIO ends the process when the session bus goes, if any of GTK's modules has used it. They share one connection. */
function outliveSessionBus(env: NodeJS.ProcessEnv): void {
  // With no address, GIO would start a bus.
  if (!env.DBUS_SESSION_BUS_ADDRESS && !existsSync(`${env.XDG_RUNTIME_DIR}/bus`)) return;
  const onConnected = oneShot(['ptr?', 'ptr'], (_, result) => {
    const connection = glib().g_bus_get_finish(result, null);
    if (connection) glib().g_dbus_connection_set_exit_on_close(connection, false);
  });
  glib().g_bus_get(SESSION_BUS, null, ...onConnected);
}

/**
 * sway 1.7 does not tell a new text-input object where the keyboard is, so GTK's must be made before any window.
 * The context is kept for good, and with it the module whose listeners that object calls.
 */
function startTextInput(): void {
  const context = gtk().gtk_im_multicontext_new();
  // The first use loads the module.
  gtk().gtk_im_context_reset(context);
  if (gtk().gtk_im_multicontext_get_context_id(context) !== 'wayland') glib().g_object_unref(context);
}

/** Keeps GDK and Xlib from ending the process when the server goes. Gives the connection's descriptor. */
function guardXlib(display: Pointer): number {
  const xdisplay = gdk().gdk_x11_display_get_xdisplay(display);
  const onBroken = createCallback(['ptr'], halt);
  try {
    gdk().XSetIOErrorExitHandler(xdisplay, onBroken.address, onBroken.data);
    // This one is passed the display where the others are passed their data, so it finds no handler and just returns.
    gdk().XSetIOErrorHandler(createCallback([], () => {}).address);
  } catch {
    // Before libX11 1.7 there is no exit handler, and only the main loop's look at the descriptor guards us.
  }
  return gdk().XConnectionNumber(xdisplay);
}

/** GTK reads only the process's environment. Child processes must not inherit what we put there for it. */
function withEnvironment<T>(variables: NodeJS.ProcessEnv, action: () => T): T {
  const put = (name: string, value: string | undefined): unknown =>
    value === undefined ? delete process.env[name] : (process.env[name] = value);
  const changes = Object.entries(variables).filter(([name, value]) => process.env[name] !== value);
  const before = changes.map(([name]) => [name, process.env[name]] as const);
  for (const [name, value] of changes) put(name, value);
  try {
    return action();
  } finally {
    for (const [name, value] of before) put(name, value);
  }
}
