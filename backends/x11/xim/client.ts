import { messageOf } from '../../../core/errors.js';
import type { Point } from '../../../core/geometry.js';
import type { KeyEvent } from '../../../core/input.js';
import { debugLog } from '../../../core/log.js';
import {
  ximServerName,
  type TextInputClient,
  type TextInputSink,
  type TextInputState,
} from '../../../core/text-input.js';
import type { Keyboard } from '../../keyboard/keyboard.js';
import type { Display } from '../display.js';
import { intern } from '../protocol/atoms.js';
import { NONE } from '../protocol/constants.js';
import { followSelectionOwner } from '../selection-owner.js';
import type { X11Surface } from '../surface.js';
import type { SessionOptions, XimSession } from './session.js';

const log = debugLog('ime');
const LAYOUT_SHIFT = 13;
const LAYOUTS = [0, 1, 2, 3];

/** Follows the server that `XMODIFIERS` names, for all the windows of a display. */
export class XimServer {
  readonly #display: Display;
  readonly #keyboard: Keyboard;
  readonly #clients = new Set<XimClient>();
  readonly #name: string | undefined;
  #following: Promise<void> | undefined;
  #owner = NONE;

  constructor(display: Display, keyboard: Keyboard, env: NodeJS.ProcessEnv) {
    this.#display = display;
    this.#keyboard = keyboard;
    this.#name = ximServerName(env);
  }

  createClient(surface: X11Surface, sink: TextInputSink): TextInputClient {
    if (this.#name) this.#following ??= this.#follow(this.#name);
    const keysymOf = (keycode: number, state: number): number => {
      // Every real key sets the state anew, and a release moves no Compose sequence on.
      this.#keyboard.updateState({
        depressed: state & 0xff,
        latched: 0,
        locked: 0,
        layout: (state >> LAYOUT_SHIFT) & 3,
      });
      return this.#keyboard.translate({ keycode, pressed: false, repeat: false, time: 0 }).keysym;
    };
    const options = { display: this.#display, window: surface.id, sink, keysymOf };
    const client = new XimClient(surface, options, () => this.#clients.delete(client));
    this.#clients.add(client);
    client.follow(this.#owner);
    client.tried = this.#following?.then(() => client.connecting);
    return client;
  }

  async #follow(name: string): Promise<void> {
    const { connection, desktop } = this.#display;
    await followSelectionOwner(
      connection,
      desktop.screen.root,
      await intern(connection, `@server=${name}`),
      (owner) => {
        this.#owner = owner;
        for (const client of this.#clients) client.follow(owner);
      },
    );
  }
}

class XimClient implements TextInputClient {
  readonly name = 'xim';
  available = false;
  tried: Promise<void> | undefined;
  connecting: Promise<void> | undefined;
  readonly #surface: X11Surface;
  readonly #options: Omit<SessionOptions, 'owner'>;
  readonly #onClose: () => void;
  #session: XimSession | undefined;
  #attempts = 0;
  #spot: Point<'physical'> | undefined;

  constructor(surface: X11Surface, options: Omit<SessionOptions, 'owner'>, onClose: () => void) {
    this.#surface = surface;
    this.#options = options;
    this.#onClose = onClose;
  }

  follow(owner: number): void {
    this.connecting = this.#connect(owner);
  }

  async #connect(owner: number): Promise<void> {
    const wasAvailable = this.available;
    const attempt = this.#disconnect();
    if (wasAvailable) this.#options.sink.availabilityChanged();
    if (owner === NONE) return;
    try {
      const { XimSession } = await import('./session.js');
      if (attempt !== this.#attempts) return;
      await (this.#session = new XimSession({ ...this.#options, owner })).open();
    } catch (error) {
      return log(`xim: ${messageOf(error)}`);
    }
    if (attempt !== this.#attempts) return;
    this.available = true;
    this.#options.sink.availabilityChanged();
  }

  focus(state: TextInputState): void {
    this.#spot = undefined;
    this.#session?.focus();
    this.update(state);
  }

  /** XIM knows neither purposes nor surrounding text. */
  update({ caret }: TextInputState): void {
    const { scale } = this.#surface.owner;
    const spot = { x: Math.round(caret.x * scale), y: Math.round((caret.y + caret.height) * scale) };
    if (spot.x === this.#spot?.x && spot.y === this.#spot.y) return;
    this.#spot = spot;
    this.#session?.placeCaret(spot);
  }

  filterKey({ type, keycode, keysym, modifierMask, time }: KeyEvent): Promise<boolean> | boolean {
    // The server looks the key up for itself, so it needs the layout, which a key event does not name.
    const states = LAYOUTS.map((layout) => modifierMask | (layout << LAYOUT_SHIFT));
    const state = states.find((each) => this.#options.keysymOf(keycode, each) === keysym) ?? modifierMask;
    return this.#session?.offerKey({ pressed: type === 'keydown', keycode, state, time }) ?? false;
  }

  takeUnseenText(): Promise<string> | undefined {
    return this.#session?.takeUnseenText();
  }

  reset(): void {
    this.#session?.abandon(false);
  }

  blur(): void {
    this.#session?.abandon(true);
  }

  close(): void {
    this.#disconnect();
    this.#onClose();
  }

  #disconnect(): number {
    this.available = false;
    this.#session?.close();
    this.#session = undefined;
    return ++this.#attempts;
  }
}
