/**
 * Offers keys to the screen reader, one at a time. Giving up on a verdict early would type Orca's commands into
 * the field, and waiting for a dead bus would freeze the keyboard. So:
 *
 * 1. When a verdict is a little late, ping the bus daemon. If it stays silent too, give up soon.
 * 2. If it answers, the listener is only slow, and gets much longer.
 * 3. After giving up, still send keys but wait for none, until a verdict arrives again.
 */
import { setImmediate } from 'node:timers/promises';
import { DAEMON } from '../../core/dbus/channel.js';
import type { BusConnection } from '../../core/dbus/connection.js';
import { withDeadline } from '../../core/deadline.js';
import type { KeyEvent } from '../../core/input.js';
import { debugLog } from '../../core/log.js';
import { CommandKeys } from './command-keys.js';
import { KeyPrivacy, type KeyIdentity } from './key-privacy.js';
import { KEY_CONTROLLER, REGISTRY } from './registry.js';

const log = debugLog('a11y');

const LATE_MS = 40;
const PING_DEADLINE_MS = 250;
// The registry gives up on a listener after 3 s.
const LISTENER_DEADLINE_MS = 2500;

export interface KeyContext {
  hasListener(): boolean;
  /** Whether the listener runs commands without taking their keys. */
  leavesCommandKeys(): boolean;
  /** Settles when those two are current, if they may not be. */
  recheck(): Promise<void> | undefined;
  /** Sends the changes that earlier keys made, and tells whether a password field has the focus after them. */
  catchUp(): boolean;
}

export class KeyReporter {
  readonly #connection: BusConnection;
  readonly #context: KeyContext;
  readonly #privacy = new KeyPrivacy();
  readonly #commandKeys = new CommandKeys();
  /** The last report that someone is waiting for. */
  #queue: Promise<boolean> | undefined;
  #stalled = false;

  constructor(connection: BusConnection, context: KeyContext) {
    this.#connection = connection;
    this.#context = context;
  }

  report(event: KeyEvent, secret: boolean): boolean | Promise<boolean> {
    const offerNow = (): boolean | Promise<boolean> => this.#offer(event, secret);
    const offer = (): boolean | Promise<boolean> => {
      const checking = event.type === 'keydown' ? this.#context.recheck() : undefined;
      return checking ? checking.then(offerNow) : offerNow();
    };
    // The pause lets the caller handle the key before, which may be the Tab into a password field.
    const verdict = this.#queue ? this.#queue.then(() => setImmediate()).then(offer) : offer();
    if (typeof verdict === 'boolean') return verdict;
    const queued = verdict.finally(() => {
      if (this.#queue === queued) this.#queue = undefined;
    });
    return (this.#queue = queued);
  }

  forgetCommandKeys(): void {
    const forget = (): void => {
      this.#privacy.forgetCommandKeys();
      this.#commandKeys.forget();
    };
    // After the keys that still wait, of which one may be Orca's modifier.
    if (this.#queue) void this.#queue.then(forget);
    else forget();
  }

  #offer(event: KeyEvent, secret: boolean): boolean | Promise<boolean> {
    const inPassword = this.#context.catchUp();
    // Asked even with nobody listening: a listener may arrive between a secret press and its release.
    const { identity, swallow = false } = this.#privacy.disclose(event, secret || inPassword);
    const isCommand = this.#commandKeys.withholds(event, this.#context.leavesCommandKeys());
    if (!this.#context.hasListener() || !identity) return false;
    if (isCommand) this.#privacy.taken(event);
    const verdict = this.#send(event, identity);
    if (this.#stalled) return swallow || isCommand;
    return this.#await(verdict).then((taken) => {
      if (taken) this.#privacy.taken(event);
      return taken || swallow || isCommand;
    });
  }

  async #send({ type, time }: KeyEvent, { keysym, keycode, modifiers, text }: KeyIdentity): Promise<boolean> {
    try {
      const [taken] = await this.#connection.call({
        ...KEY_CONTROLLER,
        destination: REGISTRY,
        member: 'NotifyListenersSync',
        // The registry rejects the signature that it introspects, (uiuuisb).
        signature: '(uiiiisb)',
        body: [[type === 'keydown' ? 0 : 1, keysym, keycode, modifiers, time | 0, text, text !== '']],
        returns: 'b',
        autoStart: false,
        timeout: Infinity,
      });
      return taken;
    } catch {
      return false;
    } finally {
      this.#stalled = false;
    }
  }

  async #await(verdict: Promise<boolean>): Promise<boolean> {
    const within = (milliseconds: number, answer: Promise<unknown>): Promise<boolean> =>
      withDeadline(Promise.race([verdict, answer]), { milliseconds, waitingFor: 'a verdict', keepAlive: false }).then(
        () => true,
        () => false,
      );
    const answered =
      (await within(LATE_MS, verdict)) ||
      ((await within(PING_DEADLINE_MS, this.#ping())) && (await within(LISTENER_DEADLINE_MS, verdict)));
    if (answered) return verdict;
    log('a key got no verdict in time; keys no longer wait');
    this.#stalled = true;
    return false;
  }

  #ping(): Promise<unknown> {
    return this.#connection.call({ ...DAEMON, interface: 'org.freedesktop.DBus.Peer', member: 'Ping' }).catch(() => {});
  }
}
