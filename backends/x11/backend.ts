import { withDeadline } from '../../core/deadline.js';
import { MullionError, toMullionError } from '../../core/errors.js';
import type { TextInputClient, TextInputSink } from '../../core/text-input.js';
import { readSetup } from '../../native/xcb.js';
import { BaseBackend } from '../base-backend.js';
import { BasePopup } from '../base-popup.js';
import { BaseWindow } from '../base-window.js';
import type { Backend, BackendContext, Capability, PlatformWindow, PlatformWindowOptions } from '../contract.js';
import { Keyboard } from '../keyboard/keyboard.js';
import { takeStartupToken } from '../startup-token.js';
import type { SelectionDriver, SelectionName } from '../transfer/clipboard.js';
import { Cursors } from './cursors.js';
import { Desktop } from './desktop.js';
import type { Display } from './display.js';
import { followKeymap, routeKeyEvents } from './keys.js';
import { PointerTracker } from './pointer.js';
import { PopupGrab } from './popup-grab.js';
import { X11Popup } from './popup.js';
import { parseDisplay, type DisplayAddress } from './protocol/address.js';
import { internAtoms, type Atoms } from './protocol/atoms.js';
import { Connection } from './protocol/connection.js';
import { shakeHands } from './protocol/handshake.js';
import { readScreen } from './protocol/setup.js';
import { Shm } from './shm.js';
import type { SurfaceHost } from './surface.js';
import { transfersOf } from './transfer/transfers.js';
import { routeWindowEvents } from './window-events.js';
import { X11Window } from './window.js';
import { XimServer } from './xim/client.js';
import { XInput } from './xinput.js';

const CONNECT_DEADLINE = 5000;

export async function connectX11(context: BackendContext): Promise<Backend> {
  const address = parseDisplay(context.env.DISPLAY);
  const failed = new AbortController();
  try {
    return await withDeadline(start(context, address, failed.signal), {
      milliseconds: CONNECT_DEADLINE,
      waitingFor: `the X server at ${address.name}`,
    });
  } catch (error) {
    failed.abort();
    throw toMullionError(error, 'unavailable');
  }
}

async function start(context: BackendContext, address: DisplayAddress, failed: AbortSignal): Promise<Backend> {
  const { dispatcher, appId, env } = context;
  const keyboard = new Keyboard(env);
  const link = await shakeHands(address, env, failed);
  const connection = new Connection(link, dispatcher);
  const giveUp = (): void => {
    connection.close();
    keyboard.close();
  };
  if (failed.aborted) giveUp();
  failed.throwIfAborted();
  failed.addEventListener('abort', giveUp);

  const screen = readScreen(readSetup(link.handle), address);
  const describeDesktop = async (): Promise<[Atoms, Desktop]> => {
    const known = await internAtoms(connection);
    const described = new Desktop(connection, dispatcher, screen, known);
    await described.follow(context.scale);
    return [known, described];
  };
  const [[atoms, desktop], xinput, shm] = await Promise.all([
    describeDesktop(),
    XInput.find(connection, screen.root),
    // Descriptors do not cross TCP.
    address.host ? undefined : Shm.find(connection),
    followKeymap(connection, keyboard),
  ]).finally(() => {
    if (connection.closed) throw new MullionError('unavailable', `The X server at ${address.name} stopped answering.`);
  });

  desktop.startupId = takeStartupToken(env, 'DESKTOP_STARTUP_ID');
  const cursors = new Cursors(connection, screen);
  const popupGrab = new PopupGrab(connection, dispatcher);
  const display = { dispatcher, connection, appId, atoms, desktop, shm, xinput, cursors, popupGrab };
  return new X11Backend(display, keyboard, env);
}

class X11Backend extends BaseBackend<BaseWindow<X11Window>> {
  readonly name = 'x11';
  readonly #keyboard: Keyboard;
  readonly #host: SurfaceHost;
  readonly #xim: XimServer;

  constructor(display: Display, keyboard: Keyboard, env: NodeJS.ProcessEnv) {
    const { dispatcher, desktop, connection } = display;
    super(dispatcher);
    this.#keyboard = keyboard;
    const surfaces: SurfaceHost['surfaces'] = new Map();
    this.#host = {
      ...display,
      surfaces,
      pointer: new PointerTracker(display, surfaces),
      openPopup: (parent, options) =>
        new BasePopup<X11Popup>(
          dispatcher,
          options.size,
          parent.owner.scale,
          (popup) => new X11Popup(this.#host, popup, parent, options),
        ),
    };
    this.#xim = new XimServer(this.#host, keyboard, env);
    routeWindowEvents(this.#host);
    routeKeyEvents(this.#host, keyboard);
    this.notifyMonitors(desktop.monitors);
    desktop.events.on('monitors', () => {
      this.notifyMonitors(desktop.monitors);
      for (const window of this.windows) window.driver.notifyMonitors();
    });
    desktop.events.on('scale', () => {
      display.cursors.reload();
      for (const window of this.windows) window.driver.rescale();
    });
    connection.onLost(() => this.notifyLost('the X server closed the connection or stopped answering.'));
  }

  supports(capability: Capability): boolean {
    return this.#host.desktop.supports(capability);
  }

  createTextInput(window: PlatformWindow, sink: TextInputSink): TextInputClient {
    return this.#xim.createClient((window as BaseWindow<X11Window>).driver, sink);
  }

  protected makeWindow(options: PlatformWindowOptions): BaseWindow<X11Window> {
    return new BaseWindow<X11Window>(
      this.dispatcher,
      options,
      this.#host.desktop.scale,
      (window) => new X11Window(this.#host, window),
    );
  }

  protected override openSelection(name: SelectionName, onChange: () => void): SelectionDriver {
    return transfersOf(this.#host).openSelection(name, onChange);
  }

  protected setKeepAlive(keepAlive: boolean): void {
    this.#host.connection.setKeepAlive(keepAlive);
  }

  protected disconnect(): void {
    this.#host.connection.close();
    this.#keyboard.close();
  }
}
