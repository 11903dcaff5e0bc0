/**
 * One input context on one XIM server. libX11's client waits for each reply on the calling thread, so we speak the
 * protocol ourselves.
 *
 * 1. Requests take turns: each starts when the one before has been answered.
 * 2. The server does not say that it took a key. It sends back those that it does not want, so every key counts as
 *    taken, and a question with an answer, sent behind the key, tells when the server is done with it.
 * 3. A server that draws the preedit itself, as Fcitx5 does by default, discards it at a reset and tells us nothing of
 *    it. Enter makes every engine commit, so we press that for it.
 */
import { withDeadline } from '../../../core/deadline.js';
import type { Point } from '../../../core/geometry.js';
import { NO_PREEDIT, type ForwardedKey, type TextInputSink } from '../../../core/text-input.js';
import type { Display } from '../display.js';
import { EventCode } from '../protocol/constants.js';
import { pack, words } from '../protocol/wire.js';
import { decodeCompoundText } from './compound-text.js';
import { attribute, countedString, Flag, Opcode, padded, PreeditBuffer, readOpenReply, readStyles } from './packets.js';
import { Transport } from './transport.js';

const LITTLE_ENDIAN = 0x6c;
const ENCODINGS = ['UTF8_STRING', 'COMPOUND_TEXT'];
const ON_THE_SPOT = 0x2;
/** Best first: we draw the preedit, the server draws it at the caret, or the server draws it where it likes. */
const STYLES = [ON_THE_SPOT, 0x4, 0x8].flatMap((preedit) => [preedit | 0x400, preedit | 0x800]);
const NO_LIMIT = -1;
/** A keycode that no keyboard has. */
const NO_KEY = 8;
const ENTER = 36;
const ALL_KEYS = 0b11;
const EFFECTS: readonly number[] = [Opcode.commit, Opcode.preeditDraw, Opcode.preeditCaret, Opcode.preeditDone];
const SILENCE = { milliseconds: 40, waitingFor: 'an XIM server', keepAlive: false };
const CaretMove = { forward: 0, backward: 1, lineStart: 8, lineEnd: 9, absolute: 10 } as const;

/** A key as X has it. `state` holds the modifiers and the layout. */
export interface CoreKey {
  readonly pressed: boolean;
  readonly keycode: number;
  readonly state: number;
  readonly time: number;
}

export interface SessionOptions {
  readonly display: Display;
  /** The window that owns the server's selection. */
  readonly owner: number;
  readonly window: number;
  readonly sink: TextInputSink;
  keysymOf(keycode: number, state: number): number;
}

export class XimSession {
  readonly #options: SessionOptions;
  readonly #transport: Transport;
  readonly #preedit = new PreeditBuffer();
  #attributes = new Map<string, number>();
  #method = 0;
  #context = 0;
  #decode = decodeCompoundText;
  #wantedKeys = ALL_KEYS;
  #hasTriggerKeys = false;
  #showsPreedit = false;
  /** The server has kept a key since it was last seen to be composing nothing. */
  #mayBeComposing = false;
  #keyCameBack = false;
  #onEffect: (() => void) | undefined;
  /** What the server has committed for an Enter of ours. */
  #collected: string[] | undefined;
  #turn: Promise<unknown> = Promise.resolve();
  #awaited: { readonly opcode: number; settle(body: Buffer | undefined): void } | undefined;
  /** How many resets the server has yet to catch up with. */
  #abandoning = 0;
  #closed = false;

  constructor(options: SessionOptions) {
    this.#options = options;
    this.#transport = new Transport(options.display, options.owner, (opcode, body) => this.#receive(opcode, body));
  }

  /** Rejects if the server refuses a step. */
  async open(): Promise<void> {
    const must = async (answer: Promise<Buffer | undefined>): Promise<Buffer> =>
      (await answer) ?? Promise.reject(new Error('the server refused a request'));
    await this.#transport.connected;
    await must(this.#ask(Opcode.connect, pack('11222', LITTLE_ENDIAN, 0, 1, 0, 0)));
    // Servers take the name as a hint at most, and all of them know this one.
    const opened = readOpenReply(await must(this.#ask(Opcode.open, countedString('en_US'))));
    [this.#method, this.#attributes] = [opened.id, opened.attributes];

    const names = Buffer.concat(ENCODINGS.map(countedString));
    const offer = [pack('22', this.#method, names.length), padded(names), words(0)];
    const chosen = (await must(this.#ask(Opcode.negotiateEncoding, ...offer))).readInt16LE(4);
    if (chosen === 0) this.#decode = (bytes) => bytes.toString();

    const question = pack('222', this.#method, 2, this.#attributes.get('queryInputStyle') ?? 0);
    const styles = readStyles(await must(this.#ask(Opcode.getImValues, question)));
    const style = STYLES.find((each) => styles.includes(each)) ?? styles[0] ?? 0;
    this.#showsPreedit = !(style & ON_THE_SPOT);
    const { window } = this.#options;
    const values = Buffer.concat([
      this.#attribute('inputStyle', words(style)),
      this.#attribute('clientWindow', words(window)),
      this.#attribute('focusWindow', words(window)),
    ]);
    const created = await must(this.#ask(Opcode.createContext, pack('22', this.#method, values.length), values));
    this.#context = created.readUInt16LE(2);
    // Such a server takes no keys until it is told that its hot key was pressed. It still switches modes by itself.
    if (this.#hasTriggerKeys) await this.#ask(Opcode.triggerNotify, this.#ids, words(0, 0, ALL_KEYS));
  }

  focus(): void {
    void this.#inTurn(() => this.#transport.send(Opcode.setFocus, this.#ids));
  }

  /** Relative to the window. */
  placeCaret({ x, y }: Point<'physical'>): void {
    const value = this.#attribute('preeditAttributes', this.#attribute('spotLocation', pack('22', x, y)));
    void this.#inTurn(() => this.#ask(Opcode.setContextValues, this.#ids, pack('22', value.length, 0), value));
  }

  async offerKey(key: CoreKey): Promise<boolean> {
    if (!(this.#wantedKeys & (key.pressed ? 1 : 2))) return false;
    return this.#inTurn(async () => {
      this.#keyCameBack = false;
      this.#sendKey(key);
      const answered = await (key.pressed ? this.#catchUpWith(this.#nextEffect()) : this.#catchUp());
      if (key.pressed && !this.#keyCameBack) this.#mayBeComposing = this.#showsPreedit;
      return answered;
    });
  }

  takeUnseenText(): Promise<string> | undefined {
    if (!this.#mayBeComposing) return undefined;
    this.#mayBeComposing = false;
    return this.#inTurn(async () => {
      const collected: string[] = (this.#collected = []);
      for (const pressed of [true, false]) {
        this.#sendKey({ pressed, keycode: ENTER, state: 0, time: 0 });
        await this.#catchUp();
      }
      this.#collected = undefined;
      return collected.join('');
    });
  }

  abandon(blur: boolean): void {
    this.#abandoning++;
    void this.#inTurn(async () => {
      const cleared = this.#preedit.length > 0 && this.#nextEffect();
      await this.#ask(Opcode.resetContext, this.#ids);
      // IBus's server answers before its engine has heard. Only a key goes there and back.
      this.#sendKey({ pressed: false, keycode: NO_KEY, state: 0, time: 0 });
      if (blur) this.#transport.send(Opcode.unsetFocus, this.#ids);
      await (cleared ? this.#catchUpWith(cleared) : this.#catchUp());
      this.#preedit.clear();
      this.#abandoning--;
    });
  }

  close(): void {
    if (this.#context) {
      this.#transport.send(Opcode.destroyContext, this.#ids);
      this.#transport.send(Opcode.disconnect);
    }
    this.#closed = true;
    this.#transport.close();
    this.#awaited?.settle(undefined);
  }

  get #ids(): Buffer {
    return pack('22', this.#method, this.#context);
  }

  #sendKey({ pressed, keycode, state, time }: CoreKey): void {
    const { display, window } = this.#options;
    const type = pressed ? EventCode.keyPress : EventCode.keyRelease;
    const event = [
      pack('1124', type, keycode, 0, time),
      words(display.desktop.screen.root, window, 0, 0, 0),
      pack('22', state, 1),
    ];
    this.#transport.send(Opcode.forwardEvent, this.#ids, pack('22', 0, 0), ...event);
  }

  #attribute(name: string, value: Buffer): Buffer {
    const id = this.#attributes.get(name);
    return id === undefined ? Buffer.alloc(0) : attribute(id, value);
  }

  #inTurn<T>(step: () => T | Promise<T>): Promise<T> {
    const result = this.#turn.then(step);
    this.#turn = result;
    return result;
  }

  /** Gives undefined for an error, or once closed. */
  #ask(opcode: number, ...body: Buffer[]): Promise<Buffer | undefined> {
    const answer = new Promise<Buffer | undefined>((settle) => {
      if (this.#closed) return settle(undefined);
      this.#awaited = { opcode: opcode + 1, settle };
      this.#transport.send(opcode, ...body);
    });
    return this.#transport.remindUntil(answer);
  }

  /** IBus's server passes on what its engine said only on the next turn of its loop, after the first answer. */
  async #catchUp(): Promise<boolean> {
    // Asking for no values makes the answer short enough to need no property.
    for (let round = 0; round < 2; round++) await this.#ask(Opcode.getImValues, pack('22', this.#method, 0));
    return !this.#closed;
  }

  #nextEffect(): Promise<void> {
    return new Promise((resolve) => (this.#onEffect = resolve));
  }

  /**
   * IBus's server takes no turn of its loop while requests keep coming, which they do if we run whenever it answers.
   * So if a request seems to have done nothing, we fall silent until it has. Some keys really do nothing to be seen.
   */
  async #catchUpWith(effect: Promise<void>): Promise<boolean> {
    const answered = await this.#catchUp();
    if (!answered || !this.#onEffect || this.#showsPreedit) return answered;
    await withDeadline(effect, SILENCE).catch(() => {});
    return this.#catchUp();
  }

  #noteEffect(): void {
    this.#onEffect?.();
    this.#onEffect = undefined;
  }

  #receive(opcode: number, body: Buffer): void {
    const sink = this.#abandoning > 0 ? undefined : this.#options.sink;
    const acknowledge = (): void => {
      if (body.readUInt16LE(4) & Flag.synchronous) this.#transport.send(Opcode.syncReply, this.#ids);
    };
    if (EFFECTS.includes(opcode)) this.#noteEffect();
    switch (opcode) {
      case this.#awaited?.opcode:
      case Opcode.error:
        return this.#awaited?.settle(opcode === Opcode.error ? undefined : body);
      case Opcode.registerTriggerKeys:
        this.#hasTriggerKeys = body.readUInt32LE(4) > 0;
        return;
      case Opcode.setEventMask:
        this.#wantedKeys = body.readUInt32LE(4);
        return;
      case Opcode.sync:
        return this.#transport.send(Opcode.syncReply, this.#ids);
      case Opcode.forwardEvent:
        acknowledge();
        if (body[9] === NO_KEY || this.#collected) return;
        this.#keyCameBack = true;
        this.#noteEffect();
        // Even while a composition is being abandoned: the user did press it.
        return this.#options.sink.forwardKey(this.#readKey(body.subarray(8)));
      case Opcode.commit:
        acknowledge();
        return this.#commit(body, sink);
      case Opcode.preeditStart:
        return this.#transport.send(opcode + 1, this.#ids, words(NO_LIMIT));
      case Opcode.preeditDraw:
        this.#preedit.draw(body, this.#decode);
        return sink?.preedit(this.#preedit.preedit);
      case Opcode.preeditCaret:
        this.#moveCaret(body.readInt32LE(4), body.readUInt32LE(8));
        this.#transport.send(opcode + 1, this.#ids, words(this.#preedit.caret));
        return sink?.preedit(this.#preedit.preedit);
      case Opcode.preeditDone:
        this.#preedit.clear();
        return sink?.preedit(NO_PREEDIT);
    }
  }

  #readKey(event: Buffer): ForwardedKey {
    const [keycode, state] = [event.readUInt8(1), event.readUInt16LE(28)];
    const type = (event.readUInt8(0) & 0x7f) === EventCode.keyPress ? 'keydown' : 'keyup';
    return { type, keycode, keysym: this.#options.keysymOf(keycode, state), modifierMask: state & 0xff };
  }

  #commit(body: Buffer, sink: TextInputSink | undefined): void {
    const flags = body.readUInt16LE(4);
    const at = flags & Flag.hasKeysym ? 12 : 6;
    const text = flags & Flag.hasText ? this.#decode(body.subarray(at + 2, at + 2 + body.readUInt16LE(at))) : undefined;
    if (this.#collected) this.#collected.push(text ?? '');
    else if (text !== undefined) sink?.commit(text);
    else sink?.forwardKey({ type: 'keydown', keysym: body.readUInt32LE(8), keycode: 0, modifierMask: 0 });
  }

  #moveCaret(position: number, move: number): void {
    const { caret, length } = this.#preedit;
    const places: Record<number, number> = {
      [CaretMove.forward]: Math.min(length, caret + 1),
      [CaretMove.backward]: Math.max(0, caret - 1),
      [CaretMove.lineStart]: 0,
      [CaretMove.lineEnd]: length,
      [CaretMove.absolute]: position,
    };
    this.#preedit.caret = places[move] ?? caret;
  }
}
