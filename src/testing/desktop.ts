import { MullionError } from '../../core/errors.js';
import { AtspiClient } from './atspi/client.js';
import { AtspiDriver, type Stage } from './atspi/driver.js';
import { type BrowserOptions, type BrowserPage, openBrowser } from './browsers/open.js';
import type { BrowserName } from './browsers/prepare.js';
import { startBuses } from './buses.js';
import type { DisplayOptions, DisplayServer } from './display-server.js';
import { type InputMethodName, parseInputMethod, startInputMethod } from './input-method.js';
import { Keyboard } from './input/keyboard.js';
import { Pointer } from './input/pointer.js';
import { InputQueue } from './input/queue.js';
import { Finder, type Scope, withScope } from './locators/locator.js';
import { Query } from './locators/query.js';
import { type DesktopOptions, DISPLAYS, resolveOptions } from './options.js';
import { withKeyRelay } from './orca/key-relay.js';
import { OrcaPace } from './orca/pace.js';
import { Orca, type OrcaOptions } from './orca/orca.js';
import { OWNER_VARIABLE } from './processes/families.js';
import type { Program as Process } from './processes/program.js';
import { type LaunchOptions, type RunOptions, Session } from './processes/session.js';
import { Screenshot } from './screenshot.js';
import { preventActivation } from './services/daemons.js';
import { type DesktopService, DesktopServices, type ServiceDaemon, SERVICES } from './services/desktop-services.js';
import { FileDialog } from './services/file-dialog.js';
import { NotificationReader } from './services/notifications.js';
import { setLog } from './trace/actions.js';
import type { Trace } from './trace/contract.js';
import type { Tracer } from './trace/tracer.js';
import { startXvfb } from './x11/xvfb.js';

/** A process of a private desktop, for `pidOf`. */
export type Component =
  'display' | 'window-manager' | 'session-bus' | 'accessibility-bus' | 'orca' | 'input-method' | ServiceDaemon;

/** A running program: its output, and what it shows. */
export interface Program extends Process, Scope {}

type Pids = Partial<Record<Component, number>>;

/** Milliseconds after each key. With Orca it is a fast typist's pace, for a program that answers a key a frame later. */
const KEY_PAUSE = { plain: 5, withOrca: 80 };

/** Starts a private desktop, which shares no display, bus or settings with the user's own or with any other. */
export async function startDesktop(given: DesktopOptions = {}): Promise<Desktop> {
  const options = resolveOptions(given);
  const session = await Session.start();
  let display: DisplayServer | undefined;
  try {
    display = await DISPLAYS[options.display](session, options);
    preventActivation(session);
    const buses = options.buses ? await startBuses(session) : {};
    const desktop = new Desktop(session, display, options, { ...display.pids, ...buses });
    await desktop.keyboard.setLayout(options.keyboardLayout, { options: options.keyboardOptions });
    for (const service of SERVICES) if (options[service]) await desktop.startService(service);
    if (options.inputMethod !== 'none') await desktop.startInputMethod(options.inputMethod);
    if (options.orca) await desktop.startOrca();
    if (options.trace) await desktop.startTrace(options);
    return desktop;
  } catch (error) {
    display?.disconnect();
    await session.close();
    throw error;
  }
}

/** Its locators look in every program on it. */
export class Desktop extends Finder {
  /** The whole environment for a client of this desktop. */
  readonly env: Readonly<Record<string, string>>;
  readonly keyboard: Keyboard;
  readonly pointer: Pointer;
  readonly fileDialog: FileDialog;
  readonly #session: Session;
  readonly #display: DisplayServer;
  readonly #pids: Pids;
  readonly #services: DesktopServices;
  #notifications: NotificationReader | undefined;
  readonly #stage: Stage;
  readonly #queue: InputQueue;
  #tracer: Tracer | undefined;
  #closing: Promise<void> | undefined;
  #client: Promise<AtspiClient> | undefined;
  #orca: Orca | undefined;
  #startingOrca: Promise<Orca> | undefined;
  #orcaDisplay: string | undefined;
  #inputMethod: Pick<Program, 'pid' | 'close'> | undefined;

  /** @internal */
  constructor(session: Session, display: DisplayServer, { size, scale }: DisplayOptions, pids: Pids) {
    const client = (): Promise<AtspiClient> => (this.#client ??= this.#connect());
    const orcaPace = new OrcaPace(client);
    const pace = async (): Promise<void> => {
      if (this.#runningOrca) await orcaPace.keepUp(this.#runningOrca);
      session.assertOpen();
      this.#tracer?.recorder.caughtUp();
    };
    const queue = new InputQueue(session, pace);
    const pause = (): number => (this.#runningOrca ? KEY_PAUSE.withOrca : KEY_PAUSE.plain);
    // From 46, Orca may hear that a modifier is up before it hears what the chord did. A hand is slower than that.
    const holdsModifiers = (): boolean => this.#runningOrca?.isRecent ?? false;
    const keys = { ...display.keyboard, ...withKeyRelay(display.keyboard, () => this.#runningOrca) };
    const stage: Stage = {
      session,
      scale,
      keyboard: new Keyboard(keys, queue, pause, holdsModifiers),
      pointer: new Pointer(display.pointer, size, queue),
      windowRects: display.windowRects,
      windowAt: display.windowAt,
      client,
      pace,
      screenshot: () => this.screenshot(),
      speech: () => this.#orca?.transcript,
      runningOrca: () => this.#runningOrca,
    };
    super(new Query(new AtspiDriver(stage)));
    this.env = session.env;
    this.#session = session;
    this.#display = display;
    this.#pids = pids;
    this.#services = new DesktopServices(session);
    this.#stage = stage;
    this.#queue = queue;
    this.keyboard = stage.keyboard;
    this.pointer = stage.pointer;
    this.fileDialog = new FileDialog(stage);
  }

  /** @internal For a process that someone else starts, and that must still end with the desktop. */
  get ownedEnv(): Record<string, string> {
    return { ...this.env, [OWNER_VARIABLE]: this.#session.directory };
  }

  /** The Orca that was started last. */
  get orca(): Orca {
    if (this.#orca) return this.#orca;
    throw new MullionError('invalid-state', 'Orca has not been started. Pass "orca: true", or await startOrca().');
  }

  /** What the option `trace` records. */
  get trace(): Trace {
    if (this.#tracer) return this.#tracer;
    throw new MullionError('invalid-state', 'This desktop keeps no trace. Pass a folder as the option "trace".');
  }

  /** The notifications of the dunst that was started last. */
  get notifications(): NotificationReader {
    const dunst = this.#services.programOf('notifications');
    if (!dunst) throw new MullionError('invalid-state', 'No notification server runs. Pass "notifications: true".');
    if (this.#notifications?.program !== dunst) {
      this.#notifications = new NotificationReader(this.#session, dunst);
      this.#tracer?.followNotifications(this.#notifications);
    }
    return this.#notifications;
  }

  /** Starts a service, unless it is running, and waits until it is on the bus. */
  startService(service: DesktopService): Promise<void> {
    return this.#services.start(service);
  }

  /** Starts a program, with no shell. It ends with the desktop at the latest. */
  async launch(command: string, args: readonly string[] = [], options?: LaunchOptions): Promise<Program> {
    const launch = (): Promise<Process> => this.#session.launch(command, args, options);
    const program = await (this.#tracer?.launch(command, args, options, launch) ?? launch());
    return withScope(program, new Query(new AtspiDriver(this.#stage, program)));
  }

  /** Starts a browser on a private profile, and waits until the page has loaded and Orca, if it runs, is on it. */
  openBrowser(name: BrowserName, url: string | URL, options?: BrowserOptions): Promise<BrowserPage> {
    const open = (): Promise<BrowserPage> => openBrowser(this.#stage, name, url, options);
    return this.#tracer?.openBrowser(name, url, open) ?? open();
  }

  /** Runs a program to its end and gives its standard output. Rejects unless it exits with 0. */
  run(command: string, args: readonly string[] = [], options?: RunOptions): Promise<string> {
    return this.#session.run(command, args, options);
  }

  async screenshot(): Promise<Screenshot> {
    this.#session.assertOpen();
    return new Screenshot(await this.#display.capture());
  }

  /** Starts Orca, unless it is running, and waits until it listens. */
  async startOrca(options: OrcaOptions = {}): Promise<Orca> {
    this.#session.assertOpen();
    return (
      this.#runningOrca ??
      (this.#startingOrca ??= this.#startOrca(options).finally(() => (this.#startingOrca = undefined)))
    );
  }

  /** Starts IBus or Fcitx5, in place of the one that is running. Programs launched from now on are told to use it. */
  async startInputMethod(name: InputMethodName): Promise<void> {
    this.#session.assertOpen();
    if (!this.#pids['session-bus']) {
      throw new MullionError('invalid-state', 'An input method needs the buses. Leave out "buses: false".');
    }
    parseInputMethod(name);
    await this.#inputMethod?.close();
    delete this.#pids['input-method'];
    this.#inputMethod = await startInputMethod(this.#session, name);
    this.#pids['input-method'] = this.#inputMethod.pid;
  }

  /** The process that a component started as, for a test that stops or kills it. On Wayland, sway is the window manager. */
  pidOf(component: Component): number {
    this.#session.assertOpen();
    const program = component === 'orca' ? this.#orca?.program : this.#services.programOf(component);
    const pid = program?.isRunning ? program.pid : this.#pids[component];
    if (typeof pid === 'number') return pid;
    throw new MullionError('invalid-state', `This desktop runs no "${component}". Check the options of startDesktop.`);
  }

  /** Ends every process of the desktop and removes its files. A trace is written first. */
  close(): Promise<void> {
    if (!this.#tracer) return this.#end();
    return (this.#closing ??= this.#tracer.finish().then(() => this.#end()));
  }

  /** @internal */
  async startTrace({ trace, display, size, scale }: Required<DesktopOptions>): Promise<void> {
    const { Tracer } = await import('./trace/tracer.js');
    const driver = new AtspiDriver(this.#stage);
    const facts = [display === 'x11' ? 'X11' : 'Wayland', `${size.width}×${size.height} at scale ${scale}`];
    const tracer = new Tracer(trace, facts, {
      scale,
      read: () => (this.#client || this.#runningOrca ? driver.read() : undefined),
      screenshot: () => this.screenshot(),
    });
    setLog(this.#queue, tracer.recorder);
    setLog(this.keyboard, tracer.recorder);
    tracer.followFileDialog(this.fileDialog);
    if (this.#orca) tracer.followOrca(this.#orca);
    this.#tracer = tracer;
  }

  #end(): Promise<void> {
    this.keyboard.close();
    this.#display.disconnect();
    this.#client?.then((client) => client.close()).catch(() => {});
    return this.#session.close();
  }

  get #runningOrca(): Orca | undefined {
    return this.#orca?.program.isRunning ? this.#orca : undefined;
  }

  async #connect(): Promise<AtspiClient> {
    if (!this.#pids['session-bus']) {
      throw new MullionError('invalid-state', 'Locators need the buses. Start the desktop without "buses: false".');
    }
    const forget = (): void => (this.#client = undefined);
    const connecting = AtspiClient.connect(this.env.DBUS_SESSION_BUS_ADDRESS!);
    connecting.then((client) => client.closed).then(forget, forget);
    return connecting;
  }

  async #startOrca(options: OrcaOptions): Promise<Orca> {
    if (!this.#pids['session-bus']) {
      throw new MullionError('invalid-state', 'Orca needs the buses. Start the desktop without "buses: false".');
    }
    // Orca 43 and 48 run xkbcomp against DISPLAY on Wayland too, and crash without one.
    this.#orcaDisplay ??= this.env.DISPLAY ?? (await startXvfb(this.#session, { width: 64, height: 64 })).display;
    this.#orca = await Orca.start(this.#session, this.#orcaDisplay, this.#stage, options);
    this.#tracer?.followOrca(this.#orca);
    return this.#orca;
  }
}
