import { batch, signal } from '@preact/signals-core';
import type { ViewNode } from '../base/node.js';
import type { Guard } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import type { ViewProps } from '../base/view.js';
import { textInput, type TextInputOptions } from '../text/text-input.js';

export interface ParsedModel<T> {
  get(): T;
  set(value: T, guard: Guard): void;
  format(value: T): string;
  /** Undefined for text that is no acceptable value. */
  parse(text: string): { readonly value: T } | undefined;
  /** What to tell the user about such text. */
  complaint(): string;
}

/** Text that stands for a value. What the user typed stays as typed until they finish, and if it is wrong, after that too. */
export class ParsedInput<T> {
  readonly #model: ParsedModel<T>;
  /** It holds only while the value is still `over`. */
  readonly #draft = signal<{ readonly text: string; readonly over: T; readonly refused: boolean } | undefined>(
    undefined,
  );

  /** A draft that another value has replaced, and that must not return with the old one. */
  #outdated: object | undefined;

  constructor(model: ParsedModel<T>) {
    this.#model = model;
  }

  get error(): string | undefined {
    return this.#current?.refused ? this.#model.complaint() : undefined;
  }

  get #current(): { readonly text: string; readonly refused: boolean } | undefined {
    const draft = this.#draft.value;
    if (draft && !Object.is(draft.over, this.#model.get())) this.#outdated = draft;
    return draft === this.#outdated ? undefined : draft;
  }

  /** Shows the value again, whatever was typed. */
  reset(): void {
    this.#draft.value = undefined;
  }

  view(
    props: ViewProps,
    options: Pick<TextInputOptions, 'purpose' | 'describe'> & Partial<TextInputOptions>,
  ): ViewNode {
    const model = this.#model;
    const type = (text: string, guard: Guard): void => {
      const parsed = model.parse(text);
      const refused = !parsed && Boolean(this.#current?.refused);
      // In one batch, or the field would show the new value reformatted under the caret.
      batch(() => {
        if (parsed) model.set(parsed.value, guard);
        this.#draft.value = { text, over: model.get(), refused };
      });
    };
    const finishing: Behaviour = {
      blur: () => this.#finish(),
      key: (event) => event.type === 'keydown' && event.key === 'Enter' && !this.#finish(),
    };
    return textInput(props, {
      multiline: false,
      secret: false,
      masked: () => false,
      readOnly: () => false,
      maxLength: () => undefined,
      placeholder: () => undefined,
      ...options,
      behaviours: [finishing, ...(options.behaviours ?? [])],
      value: { get: () => this.#current?.text ?? model.format(model.get()), set: type },
    }).view;
  }

  /** Says whether the text was acceptable. */
  #finish(): boolean {
    const text = this.#current?.text;
    const refused = text !== undefined && !this.#model.parse(text);
    this.#draft.value = refused ? { text, over: this.#model.get(), refused } : undefined;
    return !refused;
  }
}
