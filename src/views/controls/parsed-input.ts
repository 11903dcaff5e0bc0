import { batch, signal } from '@preact/signals-core';
import type { Formats } from '../base/host.js';
import type { ViewNode } from '../base/node.js';
import type { Binding } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import { textInput, type TextInputOptions } from '../text/text-input.js';
import type { Field } from './field.js';
import type { Rules } from './validation.js';

/** A value, or what to tell the user about text that is none. */
export type Parsed<T> = { readonly value: T } | { readonly refusal: string };

export interface Typed<T> {
  readonly text: string;
  /** The value that the edit began with. */
  readonly before: T;
  readonly formats: Formats;
}

export interface ParsedModel<T> {
  readonly binding: Binding<T>;
  format(value: T): string;
  parse(typed: Typed<T>): Parsed<T>;
}

/** What the user has typed since the field last showed its value. */
interface Draft<T> extends Typed<T> {
  /** Whether it was refused when it was last typed or finished. New limits may allow it since. */
  readonly refused: boolean;
  /** The user has pressed Enter or left, and has not typed acceptable text since. */
  readonly finished: boolean;
  /** The value, and then those sent to an app that has yet to store them. Any other value ends the draft. */
  readonly expected: T[];
  /** Whether to say so if the app has not stored it. An app that has yet to store anything at once may only be slow. */
  readonly warns: boolean;
}

/**
 * Text that stands for a value. The value follows acceptable text as it is typed. With any other text it is what it was
 * before the edit, and the text stays for the user to mend.
 */
export class ParsedInput<T> {
  readonly #model: ParsedModel<T>;
  readonly #draft = signal<Draft<T> | undefined>(undefined);
  /** A draft that another value has replaced, and that must not return with the old one. */
  #outdated: Draft<T> | undefined;

  readonly rules = {
    problem: (): string | undefined => this.#problem(),
    isFinished: (): boolean => this.#isMessageShown,
    finish: (view: ViewNode): void => this.#finishForForm(view),
    reset: (): void => this.reset(),
  } satisfies Rules;

  constructor(model: ParsedModel<T>) {
    this.#model = model;
  }

  /** Shows the value again, whatever was typed. */
  reset(): void {
    this.#draft.value = undefined;
  }

  view(field: Field, options: Pick<TextInputOptions, 'purpose' | 'describe'> & Partial<TextInputOptions>): ViewNode {
    // A screen reader says a message by itself only if it is new and on the control that has the focus.
    const announce = (): void => view.window.announce(`${field.name()}: ${this.#problem()}`);
    const finishing: Behaviour = {
      blur: () => {
        // Its own menu, with Paste, is part of the edit.
        if (view.is('opener')) return;
        const wasShown = this.#isMessageShown;
        this.#finish(view);
        if (this.#isMessageShown && !wasShown) announce();
      },
      key: (event) => {
        if (event.type !== 'keydown' || event.key !== 'Enter') return false;
        const wasShown = this.#isRefusalShown;
        // With nothing typed since the warning, the user agrees to the value that the app kept.
        if (!this.#edit() && this.#isMessageShown) this.reset();
        this.#finish(view);
        if (this.#isRefusalShown && wasShown) announce();
        return this.#isRefusalShown;
      },
    };
    const view: ViewNode = textInput(field.props, {
      multiline: false,
      secret: false,
      // As a space, it would make the two cells 5 and 250 one number.
      lineBreak: '\t',
      masked: () => false,
      readOnly: () => false,
      maxLength: () => undefined,
      placeholder: () => undefined,
      ...options,
      behaviours: [finishing, ...(options.behaviours ?? [])],
      value: {
        get: () => this.#edit()?.text ?? this.#model.format(this.#model.binding.get()),
        set: (text) => this.#take(text, view, false),
      },
    }).view;
    return view;
  }

  /** The draft, once it has caught up with the value. An effect could not do that while the view is hidden. */
  #follow(): Draft<T> | undefined {
    const draft = this.#draft.value;
    if (!draft) return undefined;
    const value = this.#model.binding.get();
    const stored = draft.expected.findIndex((each) => Object.is(each, value));
    if (stored < 0) this.#outdated = draft;
    else draft.expected.splice(0, stored);
    return draft === this.#outdated ? undefined : draft;
  }

  /** The draft while it is in the field. A finished one that was acceptable only waits for the app to store it. */
  #edit(): Draft<T> | undefined {
    const draft = this.#follow();
    return draft?.finished && !draft.refused ? undefined : draft;
  }

  get #isRefusalShown(): boolean {
    return this.#edit()?.finished ?? false;
  }

  get #isMessageShown(): boolean {
    const draft = this.#follow();
    return Boolean(draft?.finished && (draft.refused || draft.warns) && this.#problem());
  }

  #problem(): string | undefined {
    const draft = this.#follow();
    if (!draft) return undefined;
    const isStored = Object.is(draft.expected[0], draft.expected.at(-1));
    const notStored = isStored ? undefined : `“${draft.text.trim()}” was not accepted.`;
    if (draft !== this.#edit()) return notStored;
    const parsed = this.#model.parse(draft);
    if ('refusal' in parsed) return parsed.refusal;
    // The limits have changed. So may the record that the field is about, so only the user can say that it still holds.
    return draft.refused ? 'Press Enter to confirm this value.' : notStored;
  }

  #take(text: string, view: ViewNode, finishing: boolean): void {
    const { binding } = this.#model;
    const edit = this.#edit();
    const typed = { text, before: edit ? edit.before : binding.get(), formats: view.window.formats };
    const sent = this.#follow()?.expected ?? [binding.get()];
    const parsed = this.#model.parse(typed);
    const refused = 'refusal' in parsed;
    const value = refused ? typed.before : parsed.value;
    const finished = finishing || (refused && this.#isRefusalShown);
    // In one batch, or the field would show the new value reformatted under the caret.
    batch(() => {
      const isNew = !Object.is(value, sent.at(-1));
      if (isNew) binding.set(value, view, true);
      const now = binding.get();
      const awaited = isNew ? [...sent, value] : sent;
      // The app has answered if the value has changed, perhaps to one of its own.
      const hasAnswered = !Object.is(now, sent[0]);
      const expected = hasAnswered ? [now] : awaited;
      this.#draft.value = { ...typed, refused, finished, expected, warns: hasAnswered || Boolean(edit?.warns) };
    });
  }

  /** For Enter and blur. */
  #finish(view: ViewNode): void {
    const edit = this.#edit();
    if (!edit) return;
    if (edit.refused || 'refusal' in this.#model.parse(edit)) this.#take(edit.text, view, true);
    else this.#draft.value = { ...edit, finished: true };
  }

  #finishForForm(view: ViewNode): void {
    const edit = this.#edit();
    if (edit && !edit.refused) this.#finish(view);
    const draft = this.#follow();
    if (draft) this.#draft.value = { ...draft, finished: true, warns: true };
  }
}
