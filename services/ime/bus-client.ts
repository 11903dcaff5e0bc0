/**
 * What IBus and Fcitx5 share.
 *
 * 1. Connect to the daemon's bus, and follow the owner of its name. Never start the daemon: that is the session's job.
 * 2. Give each owner a new input context. The client is available from when that is ready until the owner goes.
 * 3. Calls go out in order on one connection. Only a key, and the end of a composition, wait for their answers.
 * 4. Ending a composition makes some engines commit it. Until the daemon has caught up, nothing that it says is heard.
 */
import { BusConnection } from '../../core/dbus/connection.js';
import type { Values } from '../../core/dbus/signature.js';
import { withDeadline } from '../../core/deadline.js';
import { messageOf } from '../../core/errors.js';
import { coveringPixels, sameRect, translate, type LogicalPoint, type PhysicalRect } from '../../core/geometry.js';
import type { KeyEvent } from '../../core/input.js';
import { debugLog } from '../../core/log.js';
import type { SurroundingText, TextInputClient, TextInputSink, TextInputState } from '../../core/text-input.js';
import type { Environment } from '../environment.js';

export interface BusClientOptions {
  readonly sink: TextInputSink;
  readonly appId: string;
  readonly env: Environment;
  readonly window: { readonly scale: number; readonly screenPosition: LogicalPoint | undefined };
}

export interface Daemon {
  readonly busName: string;
  readonly contextInterface: string;
  /** Where its bus may be just now, best first. */
  addresses(): string[];
  /** Calls back when `addresses` may have changed. */
  watch?(onChange: () => void): () => void;
}

export interface InputContext {
  readonly bus: BusConnection;
  readonly path: string;
  /** What to undo when the daemon goes. */
  readonly cleanUps: (() => void)[];
}

const log = debugLog('ime');
const NOTHING_AROUND: SurroundingText = { text: '', anchor: 0, caret: 0 };
const LINGER = { milliseconds: 500, waitingFor: 'an input method' };

export abstract class BusClient implements TextInputClient {
  abstract readonly name: 'ibus' | 'fcitx5';
  readonly tried: Promise<unknown>;
  protected readonly options: BusClientOptions;
  protected readonly sink: TextInputSink;
  protected state: TextInputState | undefined;
  /** A call that the daemon must answer before we hang up. */
  protected unfinished: Promise<unknown> | undefined;
  readonly #daemon: Daemon;
  readonly #closing = new AbortController();
  readonly #stopWatching: (() => void) | undefined;
  #connecting: Promise<void>;
  #following: Promise<void> | undefined;
  #bus: BusConnection | undefined;
  #context: InputContext | undefined;
  #owners = 0;
  #catchingUp: Promise<unknown> | undefined;
  #caret: PhysicalRect | undefined;

  constructor(options: BusClientOptions, daemon: Daemon) {
    this.options = options;
    this.sink = options.sink;
    this.#daemon = daemon;
    this.#connecting = this.#connect();
    this.tried = this.#connecting.then(() => this.#following).catch(() => {});
    this.#stopWatching = daemon.watch?.(() => this.#reconnect());
  }

  get available(): boolean {
    return this.#context !== undefined;
  }

  focus(state: TextInputState): void {
    this.state = state;
    this.#caret = undefined;
    this.sendPurpose(state);
    void this.send('FocusIn');
    this.sendSurrounding(state.surrounding);
    this.#placeCaret();
  }

  update(state: TextInputState, previous: TextInputState): void {
    this.state = state;
    if (state.purpose !== previous.purpose || state.multiline !== previous.multiline) this.sendPurpose(state);
    if (state.surrounding !== previous.surrounding) this.sendSurrounding(state.surrounding);
    this.#placeCaret();
  }

  async filterKey(event: KeyEvent): Promise<boolean> {
    if (this.#catchingUp) await this.#catchingUp;
    // The window may have moved.
    this.#placeCaret();
    return this.sendKey(event);
  }

  reset(): void {
    this.#catchUpWith(this.sendReset());
  }

  blur(): void {
    this.state = undefined;
    this.#catchUpWith(Promise.all([this.sendReset(), this.send('FocusOut')]));
  }

  /** Both daemons destroy the contexts of a connection that closes. */
  close(): void {
    this.#closing.abort();
    this.#stopWatching?.();
    this.#context = undefined;
    const hangUp = (): void => this.#bus?.close();
    if (this.unfinished) withDeadline(this.unfinished, LINGER).then(hangUp, hangUp);
    else hangUp();
  }

  /** Gives the new context's path. */
  protected abstract createContext(bus: BusConnection): Promise<string>;
  /** Subscribes to its signals, and sets it up. */
  protected abstract prepare(context: InputContext): Promise<unknown>;
  protected abstract sendPurpose(state: TextInputState): void;
  protected abstract sendSurrounding(surrounding: SurroundingText): void;
  /** On the screen, or within the window where the display keeps the window's place to itself. */
  protected abstract sendCaret(caret: PhysicalRect, relative: boolean): void;
  protected abstract sendKey(event: KeyEvent): Promise<boolean>;
  /** Settles once the engine has said all that it has to say to it. */
  protected abstract sendReset(): Promise<unknown>;
  protected abstract forgetComposition(): void;

  protected get surrounding(): SurroundingText {
    return this.state?.surrounding ?? NOTHING_AROUND;
  }

  /** Gives undefined if the call fails. The owner's deadline on each key is what notices a daemon that hangs. */
  protected async send<In extends string = ''>(
    member: string,
    signature?: In,
    body?: Values<In>,
    name = this.#daemon.contextInterface,
  ): Promise<readonly unknown[] | undefined> {
    if (!this.#context) return undefined;
    const { bus, path } = this.#context;
    const destination = this.#daemon.busName;
    return bus
      .call({ destination, path, interface: name, member, signature, body, autoStart: false, timeout: Infinity })
      .catch((error: unknown) => void log(messageOf(error)));
  }

  protected async listen<Signature extends string>(
    context: InputContext,
    member: string,
    signature: Signature,
    listener: (values: Values<Signature>) => void,
  ): Promise<void> {
    const { busName: sender, contextInterface } = this.#daemon;
    const match = { sender, path: context.path, interface: contextInterface, member, signature };
    const hear = (values: Values<Signature>): void => {
      if (this.#context === context && this.state && !this.#catchingUp) listener(values);
    };
    context.cleanUps.push(await context.bus.subscribe(match, hear));
  }

  #catchUpWith(answer: Promise<unknown>): void {
    this.forgetComposition();
    const wait = Promise.all([this.#catchingUp, answer]).then(() => {
      if (this.#catchingUp === wait) this.#catchingUp = undefined;
    });
    this.#catchingUp = wait;
  }

  #placeCaret(): void {
    if (!this.state) return;
    const { screenPosition: origin, scale } = this.options.window;
    const caret = coveringPixels(translate(this.state.caret, origin?.x ?? 0, origin?.y ?? 0), scale);
    if (this.#caret && sameRect(caret, this.#caret)) return;
    this.#caret = caret;
    this.sendCaret(caret, origin === undefined);
  }

  #reconnect(): void {
    this.#connecting = this.#connecting.then(() => this.#connect());
  }

  async #connect(): Promise<void> {
    const { signal } = this.#closing;
    for (const address of this.#daemon.addresses()) {
      if (this.#bus || signal.aborted) return;
      let bus: BusConnection | undefined;
      try {
        const onError = (error: unknown): void => log(`${this.name}: ${messageOf(error)}`);
        // Nothing waits for these calls, and a daemon that is stopped now may go on later.
        const patience = { timeout: Infinity, callTimeout: Infinity, keepAlive: false };
        const opened = (bus = await BusConnection.open(address, { ...patience, signal, onError }));
        signal.throwIfAborted();
        this.#bus = opened;
        await opened.watchOwner(this.#daemon.busName, (owner) => (this.#following = this.#follow(opened, owner)));
        void opened.closed.then(() => {
          this.#bus = undefined;
          void this.#follow(opened, undefined);
          // Its successor may have come before it went.
          this.#reconnect();
        });
      } catch (error) {
        log(`${this.name}: ${messageOf(error)}`);
        bus?.close();
        this.#bus = undefined;
      }
    }
  }

  async #follow(bus: BusConnection, owner: string | undefined): Promise<void> {
    const nth = ++this.#owners;
    const old = this.#context;
    this.#context = this.state = this.#catchingUp = undefined;
    this.forgetComposition();
    for (const cleanUp of old?.cleanUps ?? []) cleanUp();
    if (old) this.sink.availabilityChanged();
    if (!owner) return;
    const context: InputContext = { bus, path: await this.createContext(bus), cleanUps: [] };
    await this.prepare(context);
    if (nth !== this.#owners || this.#closing.signal.aborted) return context.cleanUps.forEach((cleanUp) => cleanUp());
    this.#context = context;
    this.sink.availabilityChanged();
  }
}
