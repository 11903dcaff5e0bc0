import type { BusConnection } from '../../core/dbus/connection.js';
import type { Value, Values } from '../../core/dbus/signature.js';
import type { PhysicalRect } from '../../core/geometry.js';
import type { KeyEvent } from '../../core/input.js';
import type { InputPurpose, Preedit, PreeditSpan, SurroundingText, TextInputState } from '../../core/text-input.js';
import { codePointsBefore, offsetAfterBytes, unitsAroundCaret } from '../../core/text-offsets.js';
import { BusClient, type BusClientOptions, type InputContext } from './bus-client.js';
import { sessionAddresses } from './session-bus.js';

// Fcitx5 owns this name everywhere, and a sandbox lets it through.
const PORTAL = 'org.freedesktop.portal.Fcitx';
const PANEL = 'a(si)ia(si)a(si)a(ss)iibb';

/** The numbers of the bits. */
const Capability = {
  preedit: 1,
  formattedPreedit: 4,
  clientCommitsOnBlur: 5,
  surroundingText: 6,
  relativeRect: 24,
  multiline: 35,
  clientPanel: 39,
} as const;
const PURPOSES: Record<InputPurpose, number[]> = {
  text: [],
  email: [7],
  digits: [8],
  url: [12],
  phone: [13],
  number: [14],
  name: [22],
  terminal: [32],
};
const Format = { underline: 1 << 3, highlight: 1 << 4 } as const;
const VERTICAL = 1;

type FormattedText = Value<'a(si)'>;

const plain = (parts: FormattedText): string => parts.map(([text]) => text).join('');

export class FcitxClient extends BusClient {
  readonly name = 'fcitx5';
  #hasPanel = true;

  constructor(options: BusClientOptions) {
    super(options, {
      busName: PORTAL,
      contextInterface: 'org.fcitx.Fcitx.InputContext1',
      addresses: () => sessionAddresses(options.env),
    });
  }

  protected async createContext(bus: BusConnection): Promise<string> {
    const display = this.options.window.screenPosition ? 'x11:' : 'wayland:';
    const [path] = await bus.call({
      destination: PORTAL,
      path: '/org/freedesktop/portal/inputmethod',
      interface: 'org.fcitx.Fcitx.InputMethod1',
      member: 'CreateInputContext',
      signature: 'a(ss)',
      body: [
        [
          ['program', this.options.appId],
          ['display', display],
        ],
      ],
      returns: 'oay',
      autoStart: false,
    });
    return path;
  }

  protected prepare(context: InputContext): Promise<unknown> {
    return Promise.all([
      this.listen(context, 'CommitString', 's', ([text]) => this.sink.commit(text)),
      this.listen(context, 'UpdateFormattedPreedit', 'a(si)i', (values) => this.sink.preedit(readPreedit(...values))),
      this.listen(context, 'UpdateClientSideUI', PANEL, (values) => this.#showPanel(values)),
      this.listen(context, 'ForwardKey', 'uub', ([keysym, state, released]) =>
        this.sink.forwardKey({ type: released ? 'keyup' : 'keydown', keysym, keycode: 0, modifierMask: state & 0xff }),
      ),
      this.listen(context, 'DeleteSurroundingText', 'iu', ([from, count]) => {
        const units = unitsAroundCaret(this.surrounding, from, count);
        if (units) this.sink.deleteSurrounding(...units);
      }),
      this.#findPanel(context.bus),
    ]);
  }

  protected sendPurpose({ purpose, multiline }: TextInputState): void {
    const { preedit, formattedPreedit, clientCommitsOnBlur, surroundingText } = Capability;
    const bits = [preedit, formattedPreedit, clientCommitsOnBlur, surroundingText, ...PURPOSES[purpose]];
    const placed = this.options.window.screenPosition !== undefined;
    if (multiline) bits.push(Capability.multiline);
    if (!placed) bits.push(Capability.relativeRect);
    // A panel cannot put its list beside a window whose place nobody knows.
    if (!placed || !this.#hasPanel) bits.push(Capability.clientPanel);
    void this.send('SetCapability', 't', [bits.reduce((mask, bit) => mask | (1n << BigInt(bit)), 0n)]);
  }

  protected sendSurrounding({ text, caret, anchor }: SurroundingText): void {
    void this.send('SetSurroundingText', 'suu', [text, codePointsBefore(text, caret), codePointsBefore(text, anchor)]);
  }

  protected sendCaret({ x, y, width, height }: PhysicalRect, relative: boolean): void {
    if (relative) void this.send('SetCursorRectV2', 'iiiid', [x, y, width, height, this.options.window.scale]);
    else void this.send('SetCursorRect', 'iiii', [x, y, width, height]);
  }

  protected async sendKey({ type, keysym, keycode, modifierMask, time }: KeyEvent): Promise<boolean> {
    const reply = await this.send('ProcessKeyEvent', 'uuubu', [
      keysym,
      keycode,
      modifierMask,
      type === 'keyup',
      time >>> 0,
    ]);
    return reply?.[0] === true;
  }

  protected sendReset(): Promise<unknown> {
    return this.send('Reset');
  }

  /** Each signal is complete in itself. */
  protected forgetComposition(): void {}

  /** A sandbox hides the controller, and then the usual panel is assumed. */
  async #findPanel(bus: BusConnection): Promise<void> {
    const controller = {
      destination: 'org.fcitx.Fcitx5',
      path: '/controller',
      interface: 'org.fcitx.Fcitx.Controller1',
    };
    const reply = await bus
      .call({ ...controller, member: 'CurrentUI', returns: 's', autoStart: false })
      .catch(() => {});
    this.#hasPanel = reply?.[0] !== '';
  }

  #showPanel([spelling, , above, below, list, cursor, layout]: Values<typeof PANEL>): void {
    const heading = [plain(above) + plain(spelling), plain(below)].filter(Boolean).join(' ');
    if (!heading && list.length === 0) return this.sink.candidates(undefined);
    this.sink.candidates({
      heading,
      items: list.map(([label, text]) => ({ label: label.trim(), text })),
      selected: cursor >= 0 ? cursor : undefined,
      vertical: layout === VERTICAL,
      choose: (index) => void this.send('SelectCandidate', 'i', [index]),
    });
  }
}

export function readPreedit(parts: FormattedText, cursor: number): Preedit {
  const spans: PreeditSpan[] = [];
  let text = '';
  for (const [part, format] of parts) {
    const range = { start: text.length, end: (text += part).length };
    if (format & Format.underline) spans.push({ ...range, style: 'underline' });
    if (format & Format.highlight) spans.push({ ...range, style: 'highlight' });
  }
  return { text, cursor: cursor < 0 ? undefined : offsetAfterBytes(text, cursor), spans };
}
