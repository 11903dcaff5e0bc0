import { batch, signal } from '@preact/signals-core';
import type { ViewNode } from '../base/node.js';
import type { Binding, Guard } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import { textInput, type TextInputOptions } from '../text/text-input.js';
import type { Field } from './field.js';
import type { Rules } from './validation.js';

/** A value, or what to tell the user about text that is none. */
export type Parsed<T> = { readonly value: T } | { readonly refusal: string };

export interface ParsedModel<T> {
  readonly binding: Binding<T>;
  format(value: T): string;
  /** `before` is the value that the edit began with. */
  parse(text: string, before: T): Parsed<T>;
}

/** What the user has typed since the field last showed its value. */
interface Draft<T> {
  readonly text: string;
  readonly before: T;
  readonly refusal: string | undefined;
  /** The user has pressed Enter or left since the text was last acceptable. */
  readonly finished: boolean;
  /** The value, and then those sent to an app that has yet to store them. Any other value ends the draft. */
  readonly expected: T[];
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
    problem: (): string | undefined => this.#current?.refusal,
    isFinished: (): boolean => this.#current?.finished ?? false,
    finish: (guard: Guard): void => void this.#finish(guard),
  } satisfies Rules;

  constructor(model: ParsedModel<T>) {
    this.#model = model;
  }

  get #current(): Draft<T> | undefined {
    const draft = this.#draft.value;
    if (!draft) return undefined;
    const value = this.#model.binding.get();
    const stored = draft.expected.findIndex((each) => Object.is(each, value));
    if (stored < 0) this.#outdated = draft;
    else draft.expected.splice(0, stored);
    return draft === this.#outdated ? undefined : draft;
  }

  /** Shows the value again, whatever was typed. */
  reset(): void {
    this.#draft.value = undefined;
  }

  view(field: Field, options: Pick<TextInputOptions, 'purpose' | 'describe'> & Partial<TextInputOptions>): ViewNode {
    const model = this.#model;
    // A screen reader says a message by itself only if it is new and on the control that has the focus.
    const announce = (view: ViewNode): void => view.window.announce(`${field.name()}: ${this.rules.problem()}`);
    const finishing: Behaviour = {
      blur: (view) => {
        const wasShown = this.rules.isFinished();
        if (!this.#finish(view) && !wasShown) announce(view);
      },
      key: (event, view) => {
        if (event.type !== 'keydown' || event.key !== 'Enter') return false;
        const wasShown = this.rules.isFinished();
        if (this.#finish(view)) return false;
        if (wasShown) announce(view);
        return true;
      },
    };
    return textInput(field.props, {
      multiline: false,
      secret: false,
      masked: () => false,
      readOnly: () => false,
      maxLength: () => undefined,
      placeholder: () => undefined,
      ...options,
      behaviours: [finishing, ...(options.behaviours ?? [])],
      value: {
        get: () => this.#current?.text ?? model.format(model.binding.get()),
        set: (text, guard) => this.#take(text, guard, this.rules.isFinished()),
      },
    }).view;
  }

  #take(text: string, guard: Guard, finished: boolean): void {
    const { binding, parse } = this.#model;
    const draft = this.#current;
    const before = draft ? draft.before : binding.get();
    const sent = draft?.expected ?? [before];
    const parsed = parse(text, before);
    const value = 'value' in parsed ? parsed.value : before;
    const refusal = 'refusal' in parsed ? parsed.refusal : undefined;
    // In one batch, or the field would show the new value reformatted under the caret.
    batch(() => {
      const isNew = !Object.is(value, sent.at(-1));
      if (isNew) binding.set(value, guard, true);
      const now = binding.get();
      const isStored = !Object.is(now, sent[0]);
      const expected = isStored ? [now] : [...sent, ...(isNew ? [value] : [])];
      this.#draft.value = { text, before, refusal, finished: finished && refusal !== undefined, expected };
    });
  }

  /** Says whether the text was acceptable. It is read again, since the limits may have changed. */
  #finish(guard: Guard): boolean {
    const draft = this.#current;
    if (!draft) return true;
    const isRefused = 'refusal' in this.#model.parse(draft.text, draft.before);
    if (isRefused || draft.refusal !== undefined) this.#take(draft.text, guard, true);
    if (!isRefused) this.reset();
    return !isRefused;
  }
}
