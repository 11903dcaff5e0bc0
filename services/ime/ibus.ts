import { isDeepStrictEqual } from 'node:util';
import type { BusConnection } from '../../core/dbus/connection.js';
import { variant, type Variant } from '../../core/dbus/signature.js';
import type { PhysicalRect } from '../../core/geometry.js';
import type { KeyEvent } from '../../core/input.js';
import {
  NO_PREEDIT,
  type ForwardedKey,
  type InputPurpose,
  type SurroundingText,
  type TextInputState,
} from '../../core/text-input.js';
import { codePointsBefore, unitsAroundCaret } from '../../core/text-offsets.js';
import { detectSandbox } from '../environment.js';
import { BusClient, type BusClientOptions, type InputContext } from './bus-client.js';
import { ibusAddresses, watchIbusAddress } from './ibus-address.js';
import { ibusText, NUMBER_KEYS, readLookupPage, readPreedit, readText, type LookupPage } from './ibus-values.js';
import { sessionAddresses } from './session-bus.js';

const IBUS = 'org.freedesktop.IBus';
const PORTAL = 'org.freedesktop.portal.IBus';
const CONTEXT = `${IBUS}.InputContext`;

const Capability = { preedit: 1, auxiliaryText: 2, lookupTable: 4, focus: 8, surroundingText: 32 } as const;
const PURPOSES: Record<InputPurpose, number> = {
  text: 0,
  digits: 2,
  number: 3,
  phone: 4,
  url: 5,
  email: 6,
  name: 7,
  terminal: 10,
};
const RELEASE = 1 << 30;
const VOID_SYMBOL = 0xffffff;
const EVDEV_TO_X_KEYCODE = 8;

/** IBus sends a part once, and then shows and hides it. */
interface Part<Content> {
  content: Content;
  visible: boolean;
}

function blankParts(): { preedit: Part<typeof NO_PREEDIT>; heading: Part<string>; page: Part<LookupPage | undefined> } {
  return {
    preedit: { content: NO_PREEDIT, visible: false },
    heading: { content: '', visible: false },
    page: { content: undefined, visible: false },
  };
}

export class IbusClient extends BusClient {
  readonly name = 'ibus';
  readonly #portal: boolean;
  /** What the context has been told. */
  readonly #properties = new Map<string, Variant>();
  #parts = blankParts();
  #hasPanel = true;

  constructor(options: BusClientOptions) {
    const { env } = options;
    // The same rule as in IBus's own library.
    const portal = detectSandbox(env) !== undefined || Boolean(env.IBUS_USE_PORTAL);
    super(options, {
      busName: portal ? PORTAL : IBUS,
      contextInterface: CONTEXT,
      addresses: () => (portal ? sessionAddresses(env) : ibusAddresses(env)),
      watch: portal ? undefined : (onChange) => watchIbusAddress(env, onChange),
    });
    this.#portal = portal;
  }

  override focus(state: TextInputState): void {
    this.#sendCapabilities();
    // Or else the daemon would commit the preedit when we reset, as well as the owner.
    this.#setProperty('ClientCommitPreedit', variant('(b)', [true]));
    super.focus(state);
  }

  protected async createContext(bus: BusConnection): Promise<string> {
    const [path] = await bus.call({
      destination: this.#portal ? PORTAL : IBUS,
      path: '/org/freedesktop/IBus',
      interface: this.#portal ? `${IBUS}.Portal` : IBUS,
      member: 'CreateInputContext',
      signature: 's',
      body: [this.options.appId],
      returns: 'o',
      autoStart: false,
    });
    return path;
  }

  protected prepare(context: InputContext): Promise<unknown> {
    this.#properties.clear();
    const onPreedit = ([text, cursor, visible]: [Variant, number, boolean, ...unknown[]]): void =>
      this.#change('preedit', { content: readPreedit(text, cursor), visible });
    const toggles = { preedit: 'PreeditText', heading: 'AuxiliaryText', page: 'LookupTable' } as const;
    return Promise.all([
      this.listen(context, 'CommitText', 'v', ([text]) => this.sink.commit(readText(text))),
      this.listen(context, 'UpdatePreeditText', 'vub', onPreedit),
      this.listen(context, 'UpdatePreeditTextWithMode', 'vubu', onPreedit),
      this.listen(context, 'UpdateAuxiliaryText', 'vb', ([text, visible]) =>
        this.#change('heading', { content: readText(text), visible }),
      ),
      this.listen(context, 'UpdateLookupTable', 'vb', ([table, visible]) =>
        this.#change('page', { content: readLookupPage(table), visible }),
      ),
      ...(['preedit', 'heading', 'page'] as const).flatMap((part) => [
        this.listen(context, `Show${toggles[part]}`, '', () => this.#change(part, { visible: true })),
        this.listen(context, `Hide${toggles[part]}`, '', () => this.#change(part, { visible: false })),
      ]),
      this.listen(context, 'ForwardKeyEvent', 'uuu', ([keysym, code, state]) =>
        this.sink.forwardKey({
          type: state & RELEASE ? 'keyup' : 'keydown',
          keysym,
          keycode: code && code + EVDEV_TO_X_KEYCODE,
          modifierMask: state & 0xff,
        }),
      ),
      this.listen(context, 'DeleteSurroundingText', 'iu', ([from, count]) => {
        const units = unitsAroundCaret(this.surrounding, from, count);
        if (units) this.sink.deleteSurrounding(...units);
      }),
      this.listen(context, 'RequireSurroundingText', '', () => this.sendSurrounding(this.surrounding)),
      this.#portal || this.#followPanel(context),
    ]);
  }

  protected sendPurpose({ purpose }: TextInputState): void {
    this.#setProperty('ContentType', variant('(uu)', [PURPOSES[purpose], 0]));
  }

  protected sendSurrounding({ text, caret, anchor }: SurroundingText): void {
    const [cursor, other] = [codePointsBefore(text, caret), codePointsBefore(text, anchor)];
    void this.send('SetSurroundingText', 'vuu', [ibusText(text), cursor, other]);
  }

  protected sendCaret({ x, y, width, height }: PhysicalRect, relative: boolean): void {
    void this.send(relative ? 'SetCursorLocationRelative' : 'SetCursorLocation', 'iiii', [x, y, width, height]);
  }

  protected async sendKey({ type, keysym, keycode, modifierMask }: ForwardedKey | KeyEvent): Promise<boolean> {
    const state = modifierMask | (type === 'keyup' ? RELEASE : 0);
    const reply = await this.send('ProcessKeyEvent', 'uuu', [keysym, Math.max(0, keycode - EVDEV_TO_X_KEYCODE), state]);
    return reply?.[0] === true;
  }

  /** The daemon answers `Reset` before the engine has seen it. Only a key goes there and back. */
  protected sendReset(): Promise<unknown> {
    void this.send('Reset');
    return this.sendKey({ type: 'keyup', keysym: VOID_SYMBOL, keycode: 0, modifierMask: 0 });
  }

  protected forgetComposition(): void {
    this.#parts = blankParts();
  }

  async #followPanel({ bus, cleanUps }: InputContext): Promise<void> {
    const onOwner = (owner: string | undefined): void => {
      this.#hasPanel = owner !== undefined;
      this.#sendCapabilities();
    };
    cleanUps.push(await bus.watchOwner(`${IBUS}.Panel`, onOwner));
  }

  #sendCapabilities(): void {
    // A panel cannot put its list beside a window whose place nobody knows.
    const showsList = !this.#hasPanel || !this.options.window.screenPosition;
    const list = showsList ? Capability.auxiliaryText | Capability.lookupTable : 0;
    void this.send('SetCapabilities', 'u', [Capability.preedit | Capability.focus | Capability.surroundingText | list]);
  }

  /** ibus-daemon 1.5.27 aborts if it comes to such a call after the caller has gone. */
  #setProperty(name: string, value: Variant): void {
    if (isDeepStrictEqual(this.#properties.get(name), value)) return;
    this.#properties.set(name, value);
    const answer = this.send('Set', 'ssv', [CONTEXT, name, value], 'org.freedesktop.DBus.Properties');
    this.unfinished = answer;
    void answer.then(() => this.unfinished === answer && (this.unfinished = undefined));
  }

  #change<Name extends keyof ReturnType<typeof blankParts>>(
    name: Name,
    change: Partial<ReturnType<typeof blankParts>[Name]>,
  ): void {
    Object.assign(this.#parts[name], change);
    const { preedit, heading, page } = this.#parts;
    if (name === 'preedit') return this.sink.preedit(preedit.visible ? preedit.content : NO_PREEDIT);
    const shown = (page.visible && page.content) || { items: [], selected: undefined, vertical: true };
    const title = heading.visible ? heading.content : '';
    if (shown.items.length === 0 && !title) return this.sink.candidates(undefined);
    // Only a panel may click a candidate, so we press its key.
    const choose = (index: number): void => {
      const key = /^[\da-z]/i.exec(shown.items[index]?.label ?? '')?.[0] ?? NUMBER_KEYS[index];
      if (key) void this.sendKey({ type: 'keydown', keysym: key.charCodeAt(0), keycode: 0, modifierMask: 0 });
    };
    this.sink.candidates({ ...shown, heading: title, choose });
  }
}
