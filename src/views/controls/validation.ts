import { computed, effect, signal, untracked, type ReadonlySignal } from '@preact/signals-core';
import { reveal } from '../base/coordinates.js';
import { nodeOf, type ViewNode } from '../base/node.js';
import { read, type Prop } from '../base/props.js';
import type { View } from '../base/view.js';

/** A control that holds one of a form's values. */
export interface FieldView extends View {
  /**
   * False while it has an `error`, holds text that it refuses, or is `required` and empty. It changes as the user
   * types, before any message shows.
   */
  readonly valid: ReadonlySignal<boolean>;
}

/** What a kind of field finds wrong by itself. */
export interface Rules {
  /** What to say if the field is required, or undefined while it has a value. */
  missing?(): string | undefined;
  /** What is wrong with its value or its text. */
  problem?(): string | undefined;
  /** Whether the user has finished, and so should be told of the problem. */
  isFinished?(): boolean;
  /** Makes the value what the field shows. */
  finish?(view: ViewNode): void;
}

interface ValidatedProps {
  readonly error?: Prop<string | undefined>;
  readonly required?: Prop<boolean>;
}

const fields = new WeakMap<ViewNode, { readonly validity: Validity; readonly name: () => string }>();

/** Whether a field's value may be used, and what to tell the user if not. */
export class Validity {
  readonly valid = computed(() => !this.#fault());
  readonly #props: ValidatedProps;
  readonly #rules: Rules;
  /** Its form was validated, and it has been wrong ever since. */
  readonly #hasFailed = signal(false);

  constructor(props: ValidatedProps, rules: Rules) {
    this.#props = props;
    this.#rules = rules;
  }

  /** Whether there could ever be a message. */
  get canFail(): boolean {
    return this.#props.error !== undefined || this.#props.required !== undefined || this.#rules.problem !== undefined;
  }

  /** An empty form starts with none, and nobody is corrected in mid-word. */
  get message(): string | undefined {
    if (this.#hasFailed.value) return this.#fault();
    return read(this.#props.error) || (this.#rules.isFinished?.() ? this.#rules.problem?.() : undefined);
  }

  /** Shows the message, if there is one. Says whether the field is valid. */
  validate(view: ViewNode): boolean {
    this.#rules.finish?.(view);
    if (this.valid.value) return true;
    if (!this.#hasFailed.value) this.#showUntilMended(view);
    return false;
  }

  #showUntilMended(view: ViewNode): void {
    this.#hasFailed.value = true;
    const hide = (): void => {
      this.#hasFailed.value = false;
      view.offLeave(hide);
      stop();
    };
    const stop = effect(() => view.guard(() => this.valid.value && hide()));
    view.onLeave(hide);
  }

  #fault(): string | undefined {
    const { error, required } = this.#props;
    return read(error) || this.#rules.problem?.() || (read(required) ? this.#rules.missing?.() : undefined);
  }
}

export function asField(view: ViewNode, validity: Validity, name: () => string): ViewNode & FieldView {
  fields.set(view, { validity, name });
  return Object.assign(view, { valid: validity.valid });
}

/**
 * Says whether every field in a view is valid. Those that are not show why, and the first gets the focus and is spoken.
 * Hidden and disabled fields do not count.
 */
export function validateForm(form: View): boolean {
  const root = nodeOf(form, 'A form');
  const { window } = root;
  return untracked(() => {
    window.finishComposition();
    root.host?.update();
    const views = fieldsIn(root);
    const focused = window.focus.current;
    const shown = new Map(views.map((view) => [view, fields.get(view)!.validity.message]));
    const [first] = views.filter((view) => view.host && !fields.get(view)!.validity.validate(view));
    if (!first) return true;
    const { validity, name } = fields.get(first)!;
    first.focus();
    // A screen reader says a message as the focus arrives, or as it appears on the control that has the focus.
    const appears = shown.get(first) !== validity.message && focused?.accessible.describe().invalid;
    if (window.focus.current === focused && !appears) window.announce(`${name()}: ${validity.message}`);
    first.host?.update();
    reveal(first);
    return false;
  });
}

function fieldsIn(view: ViewNode): ViewNode[] {
  if (view.disabled) return [];
  return fields.has(view) ? [view] : view.shown.flatMap(fieldsIn);
}
