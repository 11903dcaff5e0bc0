import { isDeepStrictEqual } from 'node:util';
import type { Dispatcher } from '../core/dispatcher.js';
import { Emitter, type Unsubscribe } from '../core/emitter.js';
import { MullionError } from '../core/errors.js';
import type {
  Backend,
  BackendEvents,
  BackendName,
  Capability,
  Monitor,
  PlatformWindow,
  PlatformWindowOptions,
} from './contract.js';
import { BaseClipboard, type SelectionDriver, type SelectionName } from './transfer/clipboard.js';
import type { Clipboard } from './transfer/contract.js';

/** The life cycle that every backend shares. */
export abstract class BaseBackend<Window extends PlatformWindow = PlatformWindow> implements Backend {
  abstract readonly name: BackendName;
  readonly dispatcher: Dispatcher;
  protected readonly events: Emitter<BackendEvents>;
  readonly #windows = new Set<Window>();
  readonly #ending = new AbortController();
  readonly #selections: Partial<Record<SelectionName, Clipboard>> = {};
  #monitors: readonly Monitor[] = [];
  #ended: MullionError | undefined;

  constructor(dispatcher: Dispatcher) {
    this.dispatcher = dispatcher;
    this.events = new Emitter(dispatcher);
  }

  abstract supports(capability: Capability): boolean;
  protected abstract makeWindow(options: PlatformWindowOptions): Window;
  /** Called with true when the first window opens, and with false when the last has closed. */
  protected abstract setKeepAlive(keepAlive: boolean): void;
  /** Called once, after every window has closed. */
  protected abstract disconnect(): void;

  /** Called on the first use of a selection. Undefined if the display has none of that name. */
  protected openSelection?(name: SelectionName, onChange: () => void): SelectionDriver | undefined;

  get clipboard(): Clipboard {
    return this.#selection('clipboard');
  }

  get primarySelection(): Clipboard {
    return this.#selection('primary');
  }

  get windows(): readonly Window[] {
    return [...this.#windows];
  }

  get monitors(): readonly Monitor[] {
    return this.#monitors;
  }

  on<Name extends keyof BackendEvents>(name: Name, listener: (event: BackendEvents[Name]) => unknown): Unsubscribe {
    return this.events.on(name, listener);
  }

  createWindow(options: PlatformWindowOptions): Window {
    if (this.#ended) throw new MullionError(this.#ended.code, this.#ended.message);
    if (options?.parent !== undefined && !this.#windows.has(options.parent as Window)) {
      throw new MullionError('invalid-argument', "A window's parent must be an open window of the same backend.");
    }
    const window = this.makeWindow(options);
    this.#windows.add(window);
    if (this.#windows.size === 1) this.setKeepAlive(true);
    window.on('close', () => {
      this.#windows.delete(window);
      if (this.#windows.size === 0) this.setKeepAlive(false);
    });
    return window;
  }

  close(): void {
    this.#end(new MullionError('invalid-state', 'This display connection is closed. Create a new backend.'));
  }

  /** Makes the first monitor the primary one, unless another is. */
  protected notifyMonitors(reported: readonly Monitor[]): void {
    const primary = reported.find((monitor) => monitor.primary) ?? reported[0];
    const monitors = reported.map((monitor) => ({ ...monitor, primary: monitor === primary }));
    if (this.#ended || isDeepStrictEqual(monitors, this.#monitors)) return;
    this.#monitors = monitors;
    this.events.emit('monitors', monitors);
  }

  /** Reports that the display has gone. Drivers must cope with calls on their windows from here on. */
  protected notifyLost(reason: string): void {
    this.#end(new MullionError('display-lost', `Lost the ${this.name} display: ${reason}`));
  }

  #selection(name: SelectionName): Clipboard {
    const open = (onChange: () => void): SelectionDriver | undefined => this.openSelection?.(name, onChange);
    return (this.#selections[name] ??= new BaseClipboard(name, this.dispatcher, this.#ending.signal, open));
  }

  #end(reason: MullionError): void {
    if (this.#ended) return;
    this.#ended = reason;
    this.#ending.abort(reason);
    if (reason.code === 'display-lost') this.events.emit('lost', reason);
    for (const window of this.windows) window.close();
    this.disconnect();
  }
}
