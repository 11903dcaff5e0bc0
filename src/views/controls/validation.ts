import { computed, effect, signal, untracked, type ReadonlySignal } from '@preact/signals-core';
import { reveal } from '../base/coordinates.js';
import { nodeOf, ViewNode } from '../base/node.js';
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
  /** Forgets what was typed, and that the user has been there. */
  reset?(): void;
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
  #stopWatching: (() => void) | undefined;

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

  /** Ends any edit, and shows the message if there is one. */
  validate(view: ViewNode): void {
    this.#rules.finish?.(view);
    if (!view.host || this.valid.value || this.#hasFailed.value) return;
    this.#hasFailed.value = true;
    const hideOnceValid = (): void => {
      if (this.valid.value) this.#hide();
    };
    this.#stopWatching = effect(() => view.guard(hideOnceValid));
    view.onLeave(this.#hide);
  }

  reset(): void {
    this.#hide();
    this.#rules.reset?.();
  }

  readonly #hide = (): void => {
    this.#hasFailed.value = false;
    this.#stopWatching?.();
  };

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
    for (const view of views) if (view.host) fields.get(view)!.validity.validate(view);
    const first = views.find((view) => view.host && !fields.get(view)!.validity.valid.value);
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

/**
 * Makes every field in a view show its value again, and hides their own messages. Call it when you set the values for
 * Revert or for another record: a field cannot notice being given the value that it already has.
 */
export function resetForm(form: View): void {
  const reset = (view: ViewNode): void => {
    fields.get(view)?.validity.reset();
    const entries = view.entries.filter((entry) => entry instanceof ViewNode);
    new Set([...entries, ...view.shown]).forEach(reset);
  };
  untracked(() => reset(nodeOf(form, 'A form')));
}

function fieldsIn(view: ViewNode): ViewNode[] {
  if (view.disabled) return [];
  return fields.has(view) ? [view] : view.shown.flatMap(fieldsIn);
}
