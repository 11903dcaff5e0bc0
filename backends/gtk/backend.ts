import { MullionError, toMullionError } from '../../core/errors.js';
import type { TextInputClient, TextInputSink } from '../../core/text-input.js';
import type { Pointer } from '../../native/ffi.js';
import { AnyEvent, EventType, gdk } from '../../native/gtk/gdk.js';
import { connect } from '../../native/gtk/glib.js';
import { gtk } from '../../native/gtk/gtk.js';
import { BaseBackend } from '../base-backend.js';
import { BaseWindow } from '../base-window.js';
import type { Backend, BackendContext, Capability, PlatformWindow, PlatformWindowOptions } from '../contract.js';
import type { SelectionDriver, SelectionName } from '../transfer/clipboard.js';
import { Display } from './display.js';
import { PointerInput } from './pointer.js';
import { GtkTextInput } from './text-input.js';
import { openToolkit, type Toolkit } from './toolkit.js';
import { GtkSelection } from './transfer/selection.js';
import { GtkWindow } from './window.js';
import { followX11Focus } from './x11-focus.js';

export async function connectGtk(context: BackendContext): Promise<Backend> {
  try {
    return new GtkBackend(context, await openToolkit(context));
  } catch (error) {
    throw toMullionError(error, 'unavailable');
  }
}

class GtkBackend extends BaseBackend<BaseWindow<GtkWindow>> {
  readonly name = 'gtk';
  readonly #display: Display;
  readonly #pointer: PointerInput;
  readonly #cleanUps: (() => void)[];

  constructor(context: BackendContext, toolkit: Toolkit) {
    super(context.dispatcher);
    const display = (this.#display = new Display(context, toolkit, () =>
      this.notifyLost('the display closed the connection.'),
    ));
    this.#pointer = new PointerInput(display);
    const onChange = (): void => display.loop.later(() => this.#readMonitors());
    this.#cleanUps = [
      connect(toolkit.screen, 'monitors-changed', [], onChange),
      connect(toolkit.screen, 'size-changed', [], onChange),
      connect(toolkit.screen, 'notify::resolution', ['ptr'], onChange),
    ];
    if (display.isX11) this.#cleanUps.push(followX11Focus(display, (window) => this.#notifyFocus(window)));
    toolkit.filters.add(this.#filter);
    this.#readMonitors();
  }

  supports(capability: Capability): boolean {
    return this.#display.supports(capability);
  }

  createTextInput(window: PlatformWindow, sink: TextInputSink): TextInputClient {
    const driver = this.windows.find((open) => open === window)?.driver;
    if (!driver) throw new MullionError('invalid-argument', 'Pass an open window of this backend.');
    driver.textInput?.close();
    return (driver.textInput = new GtkTextInput(driver, sink));
  }

  protected makeWindow(options: PlatformWindowOptions): BaseWindow<GtkWindow> {
    const display = this.#display;
    const scale = options?.parent?.scale ?? display.likelyScale;
    const window = new BaseWindow<GtkWindow>(this.dispatcher, options, scale, (owner) => new GtkWindow(display, owner));
    window.on('focus', () => display.keys.reset());
    return window;
  }

  protected override openSelection(name: SelectionName, onChange: () => void): SelectionDriver {
    const selection = new GtkSelection(this.#display, name, onChange);
    this.#cleanUps.push(() => selection.close());
    return selection;
  }

  protected setKeepAlive(keepAlive: boolean): void {
    this.#display.loop.setKeepAlive(keepAlive);
  }

  protected disconnect(): void {
    const { toolkit, loop } = this.#display;
    toolkit.filters.delete(this.#filter);
    for (const cleanUp of this.#cleanUps) cleanUp();
    this.#display.notePress(null);
    this.#display.keys.close();
    gdk().gdk_display_flush(toolkit.display);
    loop.close();
  }

  #notifyFocus(gdkWindow: Pointer | null): void {
    const focused = this.#display.surfaces.get(gdkWindow)?.window.owner;
    for (const window of this.windows) if (window !== focused) window.notifyFocus(false);
    focused?.notifyFocus(true);
  }

  #readMonitors(): void {
    this.notifyMonitors(this.#display.monitors);
    for (const window of this.windows) window.driver.updateScale();
  }

  readonly #filter = (event: Pointer): boolean => {
    const { type, window } = AnyEvent.read(event);
    if (type === EventType.selectionRequest) return this.#display.requests.take(event);
    const surface = this.#display.surfaces.get(window);
    // GTK's own grabs are for the menus of its title bar and of web pages.
    if (!surface || gtk().gtk_grab_get_current()) return false;
    if (type === EventType.keyPress || type === EventType.keyRelease) {
      return this.#display.keys.take(event, surface.window);
    }
    // Outside a window's content there is only GTK's title bar.
    return (surface !== surface.window || window === surface.contentWindow) && this.#pointer.take(type, event, surface);
  };
}
