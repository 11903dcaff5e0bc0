/** text-input-v3. The compositor takes keys to the input method itself, and we get only those that it leaves. */
import { coveringPixels, sameRect, type PhysicalRect } from '../../core/geometry.js';
import {
  NO_PREEDIT,
  type InputPurpose,
  type Preedit,
  type PreeditSpan,
  type TextInputClient,
  type TextInputSink,
  type TextInputState,
} from '../../core/text-input.js';
import { bytesBefore, offsetAfterBytes } from '../../core/text-offsets.js';
import type { PlatformWindow } from '../contract.js';
import type { Display } from './display.js';
import {
  zwp_text_input_manager_v3,
  ZwpTextInputV3ChangeCause as Cause,
  ZwpTextInputV3ContentHint as Hint,
  ZwpTextInputV3ContentPurpose as Purpose,
  type ZwpTextInputV3,
} from './generated/text-input.js';

const PURPOSES: Record<InputPurpose, number> = { ...Purpose, text: Purpose.normal };

interface Changes {
  preedit: Preedit;
  commit: string;
  /** In bytes. */
  deletion: readonly [before: number, after: number];
}

const noChanges = (): Changes => ({ preedit: NO_PREEDIT, commit: '', deletion: [0, 0] });

/** One object for the seat, which the windows share: a compositor need not serve more than one. */
export class SeatTextInput {
  readonly #clients = new Map<PlatformWindow, WaylandTextInput>();
  readonly #display: Display;
  readonly #object: ZwpTextInputV3 | undefined;
  #entered: PlatformWindow | undefined;
  #changes = noChanges();
  #commits = 0;

  constructor(display: Display) {
    this.#display = display;
    // sway 1.7 does not tell a new object where the keyboard is, so this one is made before any window.
    this.#object = this.#bind();
  }

  createClient(window: PlatformWindow, sink: TextInputSink): TextInputClient {
    const client = new WaylandTextInput(sink, {
      // The keyboard's `enter` comes first, and ours may be just behind it.
      tried: new Promise<void>((resolve) => this.#display.connection.sync(resolve)),
      entered: () => this.#entered === window,
      send: (requests) => {
        if (this.#entered === window && this.#object) {
          requests(this.#object);
          this.#object.commit();
          this.#commits++;
        }
        return this.#commits;
      },
      close: () => this.#clients.delete(window),
    });
    this.#clients.set(window, client);
    return client;
  }

  /**
   * Call it before the window's surface is destroyed. sway 1.7 ignores `disable` after that, and the input method would
   * go on taking the keys of whichever window comes next.
   */
  release(window: PlatformWindow): void {
    if (this.#entered !== window) return;
    this.#entered = undefined;
    this.#changes = noChanges();
    this.#disable();
  }

  #disable(): void {
    this.#object!.disable();
    this.#object!.commit();
    this.#commits++;
  }

  get #current(): WaylandTextInput | undefined {
    return this.#entered && this.#clients.get(this.#entered);
  }

  #bind(): ZwpTextInputV3 | undefined {
    const { connection, activeSeat, surfaces } = this.#display;
    if (!activeSeat) return undefined;
    return connection
      .bind(zwp_text_input_manager_v3)
      ?.get_text_input(activeSeat.object)
      .listen({
        enter: (surface) => {
          this.#entered = surfaces.get(surface)?.window.owner;
          this.#current?.enter();
        },
        leave: () => {
          const client = this.#current;
          this.#entered = undefined;
          this.#changes = noChanges();
          client?.leave();
          // wlroots keeps the object enabled, and would then take the next `enable` for no news.
          this.#disable();
        },
        preedit_string: (text, begin, end) => void (this.#changes.preedit = readPreedit(text ?? '', begin, end)),
        commit_string: (text) => void (this.#changes.commit = text ?? ''),
        delete_surrounding_text: (before, after) => void (this.#changes.deletion = [before, after]),
        done: (serial) => {
          const changes = this.#changes;
          this.#changes = noChanges();
          this.#current?.apply(changes, serial);
        },
      });
  }
}

interface Link {
  readonly tried: Promise<void>;
  entered(): boolean;
  /** Makes the requests and commits them, if the window has the seat. Gives the number of commits so far. */
  send(requests: (object: ZwpTextInputV3) => void): number;
  close(): void;
}

class WaylandTextInput implements TextInputClient {
  readonly name = 'wayland';
  readonly getsKeysFirst = true;
  /** sway enters a surface only while an input method runs. */
  available: boolean;
  readonly tried: Promise<void>;
  readonly #sink: TextInputSink;
  readonly #link: Link;
  #state: TextInputState | undefined;
  #caret: PhysicalRect | undefined;
  #preedit = '';
  #causedByInputMethod = false;
  /** What comes with a lower serial belongs to a composition that was abandoned. */
  #freshFrom = 0;

  constructor(sink: TextInputSink, link: Link) {
    this.#sink = sink;
    this.#link = link;
    this.tried = link.tried;
    this.available = link.entered();
  }

  focus(state: TextInputState): void {
    this.#state = state;
    this.#caret = undefined;
    this.#link.send((object) => {
      object.enable();
      this.#describe(object, state, undefined);
    });
  }

  update(state: TextInputState, previous: TextInputState): void {
    this.#state = state;
    this.#link.send((object) => this.#describe(object, state, previous));
  }

  filterKey(): boolean {
    return false;
  }

  /** The protocol has no request for it. */
  reset(): void {
    const state = this.#state;
    this.blur();
    if (state) this.focus(state);
  }

  blur(): void {
    const commits = this.#link.send((object) => object.disable());
    if (this.#preedit) this.#freshFrom = commits;
    this.#state = undefined;
    this.#preedit = '';
  }

  close(): void {
    if (this.#state) this.blur();
    this.#link.close();
  }

  enter(): void {
    if (this.#state) return this.focus(this.#state);
    if (this.available) return;
    this.available = true;
    this.#sink.availabilityChanged();
  }

  /** The window lost the keyboard, or the input method ended. Either way nobody will finish the composition. */
  leave(): void {
    if (this.#preedit) this.apply({ ...noChanges(), commit: this.#preedit }, Infinity);
  }

  apply({ preedit, commit, deletion: [before, after] }: Changes, serial: number): void {
    if (!this.#state || serial < this.#freshFrom) return;
    this.#causedByInputMethod ||= Boolean(commit || before || after);
    if (before || after) {
      const { text, caret } = this.#state.surrounding;
      const at = bytesBefore(text, caret);
      const [start, end] = [offsetAfterBytes(text, at - before), offsetAfterBytes(text, at + after)];
      this.#sink.deleteSurrounding(caret - start, end - caret);
    }
    if (commit) this.#sink.commit(commit);
    this.#preedit = preedit.text;
    this.#sink.preedit(preedit);
  }

  #describe(object: ZwpTextInputV3, state: TextInputState, previous: TextInputState | undefined): void {
    const { surrounding, purpose, multiline } = state;
    if (surrounding !== previous?.surrounding) {
      const { text, caret, anchor } = surrounding;
      object.set_surrounding_text(text, bytesBefore(text, caret), bytesBefore(text, anchor));
      object.set_text_change_cause(this.#causedByInputMethod ? Cause.input_method : Cause.other);
      this.#causedByInputMethod = false;
    }
    if (purpose !== previous?.purpose || multiline !== previous.multiline) {
      object.set_content_type(multiline ? Hint.multiline : Hint.none, PURPOSES[purpose]);
    }
    // A surface's coordinates are logical at any scale.
    const caret = coveringPixels(state.caret, 1);
    if (this.#caret && sameRect(caret, this.#caret)) return;
    this.#caret = caret;
    object.set_cursor_rectangle(caret.x, caret.y, caret.width, caret.height);
  }
}

function readPreedit(text: string, begin: number, end: number): Preedit {
  const [from, to] = [offsetAfterBytes(text, begin), offsetAfterBytes(text, end)];
  const spans: PreeditSpan[] = [{ start: 0, end: text.length, style: 'underline' }];
  if (from !== to) spans.push({ start: Math.min(from, to), end: Math.max(from, to), style: 'highlight' });
  return { text, cursor: begin < 0 ? undefined : from, spans };
}
