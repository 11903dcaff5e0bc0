/**
 * Joins a window's focused field to whichever input method is there.
 *
 * 1. A key holds the app's input queue until it is answered. What the input method says on its own joins that queue.
 * 2. What a key causes is applied as it comes, ahead of the queue.
 * 3. A key that is not answered in time is typed as it is, and so are those after it, until the late answer comes.
 *    All that the input method says meanwhile is dropped, so nothing is typed twice.
 * 4. However a composition ends early, its text stays in the field where it was typed.
 */
import { withDeadline } from '../../../core/deadline.js';
import type { Dispatcher } from '../../../core/dispatcher.js';
import { sameRect } from '../../../core/geometry.js';
import type { KeyEvent } from '../../../core/input.js';
import { debugLog } from '../../../core/log.js';
import {
  NO_PREEDIT,
  type Candidates,
  type ForwardedKey,
  type Preedit,
  type TextInputClient,
  type TextInputSink,
  type TextInputState,
  type TextTarget,
} from '../../../core/text-input.js';
import type { OpenClient } from './choose.js';
import { eventOf, isSameKey } from './forwarded-key.js';

export interface InputMethodOptions {
  readonly dispatcher: Dispatcher;
  /** Best first. They are opened when a field first has the focus. */
  readonly clients: readonly OpenClient[];
  /** Runs `task` behind the input that is waiting. */
  inTurn(task: () => void): void;
  /** Takes the keys that are left. */
  deliver(event: KeyEvent): void;
}

/** Milliseconds. An engine may load its dictionary at the first key. */
const DEADLINE = 2000;
const DEADLINE_STEPS = 8;
/** The keys that a field acts on, which no composition can outlast. */
const EDITS = /^(.|Arrow\w+|Page\w+|Home|End|Enter|Tab|Backspace|Delete|Insert)$/u;
const REMEMBERED_KEYS = 32;

const log = debugLog('ime');

export class InputMethod {
  readonly #options: InputMethodOptions;
  readonly #stalled = new Set<TextInputClient>();
  readonly #clients: (TextInputClient | undefined)[] = [];
  #opening = false;
  #client: TextInputClient | undefined;
  #target: TextTarget | undefined;
  /** What the client was last told. It has the focus just while there is one. */
  #told: TextInputState | undefined;
  #preedit = NO_PREEDIT;
  /** A commit has taken the preedit's place. Fcitx5 says what is left of it only afterwards. */
  #spent = false;
  #candidates: Candidates | undefined;
  /** Keys that the client took, and may yet give back. */
  #taken: KeyEvent[] = [];
  #filtering = false;
  /** The key that is being filtered has done something already, so it must not be typed as well. */
  #hadEffect = false;
  #closed = false;

  constructor(options: InputMethodOptions) {
    this.#options = options;
  }

  /** The client in use. */
  get name(): TextInputClient['name'] | undefined {
    return this.#client?.name;
  }

  /** The input after this key must wait for the promise, if there is one. */
  handleKey(event: KeyEvent): Promise<void> | void {
    this.refresh();
    const client = this.#client;
    if (!client || !this.#told) return this.#deliver(event);
    this.#taken = [...this.#taken.slice(1 - REMEMBERED_KEYS), event];
    this.#filtering = true;
    this.#hadEffect = false;
    const finish = (taken: boolean): void => {
      this.#filtering = this.#spent = false;
      // Views see every release, or a key that went down before the composition began would stay down.
      if (taken && event.type === 'keydown') return;
      if (this.#takeBack((each) => each === event)) this.#deliver(event);
    };
    const answer = client.filterKey(event);
    if (typeof answer === 'boolean') return finish(answer);
    return inTime(answer).then(
      (taken) => finish(taken || (this.#hadEffect && !client.available)),
      () => {
        log(`${client.name} does not answer`);
        this.#stall(client, answer);
        finish(this.#hadEffect);
      },
    );
  }

  /** Undefined while no field has the keyboard, or a password field has. */
  setTarget(target: TextTarget | undefined): void {
    if (target === this.#target || this.#closed) return;
    const seamless = target && this.#client?.getsKeysFirst && !this.#uncommitted;
    void this.collectUnseenText();
    const keep = this.#endComposition();
    if (seamless) this.#told = undefined;
    else this.#blur();
    this.#target = target;
    if (target) this.#open();
    keep();
    this.refresh();
  }

  /** Tells the input method whatever has changed in the field. */
  refresh(): void {
    if (!this.#client || !this.#target) return;
    const previous = this.#told;
    const state = reusing(this.#target.describe(), previous);
    if (state === previous) return;
    this.#told = state;
    if (!previous) return this.#client.focus(state);
    this.#client.update(state, previous);
  }

  /** Fetches a composition that only the input method shows. A press must wait for the promise, if there is one. */
  collectUnseenText(): Promise<void> | void {
    const target = this.#target;
    const answer = this.#told && this.#client?.takeUnseenText?.();
    if (!answer) return;
    return inTime(answer).then(
      (text) => void (text && !this.#closed && this.#options.dispatcher.guard(() => target?.commit(text))),
      () => log('a composition was left with an input method that does not answer'),
    );
  }

  /** Call it before the caret is moved by other means than a key. */
  finishComposition(): void {
    void this.collectUnseenText();
    if (!this.#preedit.text && !this.#candidates) return;
    const keep = this.#endComposition();
    if (this.#told) this.#client?.reset();
    keep();
  }

  close(): void {
    this.setTarget(undefined);
    this.#closed = true;
    this.#client = undefined;
    for (const client of this.#clients) client?.close();
  }

  get #uncommitted(): string {
    return this.#spent ? '' : this.#preedit.text;
  }

  /** The app's handlers may move the focus, and so end the composition, in the middle of this. */
  #commit(text: string): void {
    if (!text) return;
    this.#spent = true;
    try {
      this.#target?.commit(text);
    } finally {
      this.#spent &&= this.#filtering;
    }
  }

  #takeBack(matches: (event: KeyEvent) => boolean): KeyEvent | undefined {
    const index = this.#taken.findLastIndex(matches);
    return index < 0 ? undefined : this.#taken.splice(index, 1)[0];
  }

  #deliver(event: KeyEvent): void {
    if (this.#closed) return;
    if (event.type === 'keydown' && this.#preedit.text && EDITS.test(event.key)) this.finishComposition();
    this.#options.deliver(event);
  }

  #forward(key: ForwardedKey): void {
    // The original knows more: the text of a Compose sequence, and the shortcut under a non-Latin layout.
    const original = this.#takeBack((event) => isSameKey(event, key));
    this.#deliver(original ?? eventOf(key, this.#taken.at(-1)?.time ?? 0));
  }

  /** A daemon that hangs on one route hangs on the others, so none stands in for it. */
  #stall(client: TextInputClient, answer: Promise<unknown>): void {
    this.#stalled.add(client);
    this.#choose();
    const recover = (): void => {
      this.#stalled.delete(client);
      this.#choose();
    };
    answer.then(recover, recover);
  }

  /** One by one, until one is available. Two that lead to the same daemon would take its focus from each other. */
  #open(): void {
    const { clients, dispatcher } = this.#options;
    const open = clients[this.#clients.length];
    if (!open || this.#opening || this.#closed || this.#clients.some((client) => client?.available)) return;
    this.#opening = true;
    dispatcher.guard(async () => {
      let client: TextInputClient | undefined;
      try {
        client = await open(this.#sinkFor(() => client));
      } finally {
        this.#clients.push(client);
        if (this.#closed) client?.close();
        if (client?.tried) await inTime(client.tried).catch(() => {});
        this.#opening = false;
        this.#choose();
      }
    });
  }

  #choose(): void {
    this.#open();
    const first = this.#clients.find((client) => client?.available);
    const best = this.#closed || (first && this.#stalled.has(first)) ? undefined : first;
    if (best === this.#client) return;
    log(`using ${best?.name ?? 'no input method'}`);
    const keep = this.#endComposition();
    this.#blur();
    this.#client = best;
    keep();
    this.refresh();
  }

  #blur(): void {
    if (this.#told && this.#client?.available) this.#client.blur();
    this.#told = undefined;
  }

  /** Gives what inserts its text. That runs the app's handlers, which may move the focus, so it must come last. */
  #endComposition(): () => void {
    const [text, target] = [this.#uncommitted, this.#target];
    this.#showCandidates(undefined);
    this.#showPreedit(NO_PREEDIT);
    return () => void (text && target?.commit(text));
  }

  #showPreedit(preedit: Preedit): void {
    this.#spent = false;
    if (!preedit.text && !this.#preedit.text) return;
    this.#preedit = preedit;
    this.#target?.showPreedit(preedit);
  }

  #showCandidates(candidates: Candidates | undefined): void {
    if (candidates === this.#candidates || !this.#told) return;
    this.#candidates = candidates;
    this.#target?.showCandidates(candidates);
  }

  #sinkFor(client: () => TextInputClient | undefined): TextInputSink {
    const heard =
      <Args extends unknown[]>(act: (...args: Args) => void) =>
      (...args: Args): void => {
        if (client() !== this.#client) return;
        this.#hadEffect = true;
        if (this.#filtering) this.#options.dispatcher.guard(() => act(...args));
        else this.#options.inTurn(() => act(...args));
      };
    const showPreedit = heard((preedit: Preedit) => this.#target && this.#showPreedit(preedit));
    return {
      commit: heard((text) => this.#commit(text)),
      // GTK's IBus module clears an empty preedit when its daemon dies, which must not pass for a key's effect.
      preedit: (preedit) => {
        if (preedit.text || this.#preedit.text || !this.#filtering) showPreedit(preedit);
      },
      deleteSurrounding: heard((before, after) => this.#target?.deleteSurrounding(before, after)),
      forwardKey: heard((key) => this.#forward(key)),
      candidates: heard((candidates) => this.#showCandidates(candidates)),
      availabilityChanged: () => this.#choose(),
    };
  }
}

/** The deadline passes in steps, so a pause of our own costs the daemon only one. An answer may take several trips. */
function inTime<T>(answer: Promise<T>, steps = DEADLINE_STEPS): Promise<T> {
  const step = { milliseconds: DEADLINE / DEADLINE_STEPS, waitingFor: 'an input method', keepAlive: false };
  return withDeadline(answer, step).catch((error: unknown) =>
    steps > 1 ? inTime(answer, steps - 1) : Promise.reject(error),
  );
}

/** Keeps each part of `previous` that has not changed, and `previous` itself if none has. */
function reusing(field: TextInputState, previous: TextInputState | undefined): TextInputState {
  if (!previous) return field;
  const [near, old] = [field.surrounding, previous.surrounding];
  const surrounding = old.text === near.text && old.caret === near.caret && old.anchor === near.anchor ? old : near;
  const caret = sameRect(field.caret, previous.caret) ? previous.caret : field.caret;
  const sameKind = field.purpose === previous.purpose && field.multiline === previous.multiline;
  return sameKind && surrounding === old && caret === previous.caret ? previous : { ...field, surrounding, caret };
}
