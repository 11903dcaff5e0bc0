import { toMullionError } from '../../core/errors.js';
import type { TextInputClient, TextInputSink } from '../../core/text-input.js';
import { BaseBackend } from '../base-backend.js';
import { BaseWindow } from '../base-window.js';
import type { Backend, BackendContext, Capability, PlatformWindow, PlatformWindowOptions } from '../contract.js';
import type { SelectionDriver, SelectionName } from '../transfer/clipboard.js';
import { openConnection } from './connection.js';
import { Display } from './display.js';
import { WaylandWindow } from './window.js';

/** Rejects with a `MullionError` that says why, and then leaves nothing open. */
export async function connectWayland(context: BackendContext): Promise<Backend> {
  const connection = await openConnection(context);
  let backend: WaylandBackend | undefined;
  try {
    backend = new WaylandBackend(new Display(connection, context));
    // The first window needs the outputs' scales.
    await connection.roundtrip();
    return backend;
  } catch (error) {
    backend?.close();
    connection.close();
    throw toMullionError(error, 'unavailable');
  }
}

class WaylandBackend extends BaseBackend<BaseWindow<WaylandWindow>> {
  readonly name = 'wayland';
  readonly #display: Display;

  constructor(display: Display) {
    super(display.context.dispatcher);
    this.#display = display;
    display.outputs.onChange(() => this.notifyMonitors(display.outputs.monitors));
    display.connection.on('lost', ({ message }) => this.notifyLost(message));
  }

  supports(capability: Capability): boolean {
    return this.#display.supports(capability);
  }

  createTextInput(window: PlatformWindow, sink: TextInputSink): TextInputClient {
    return this.#display.textInput.createClient(window, sink);
  }

  protected makeWindow(options: PlatformWindowOptions): BaseWindow<WaylandWindow> {
    const display = this.#display;
    const scale = display.forcedScale ?? options?.parent?.scale ?? display.likelyScale;
    return new BaseWindow<WaylandWindow>(
      this.dispatcher,
      options,
      scale,
      (window) => new WaylandWindow(window, display),
    );
  }

  protected override openSelection(name: SelectionName, onChange: () => void): SelectionDriver {
    return this.#display.transfers.openSelection(this.#display, name, onChange);
  }

  protected setKeepAlive(keepAlive: boolean): void {
    this.#display.connection.setKeepAlive(keepAlive);
  }

  protected disconnect(): void {
    this.#display.close();
  }
}
