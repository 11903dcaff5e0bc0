import { MullionError } from '../../../core/errors.js';

/** As much of a view as tells it from the others. */
export interface Nameable {
  readonly props: object;
  readonly entries: readonly unknown[];
  readonly parent?: Nameable | undefined;
}

const NAMING_PROPS = ['id', 'label', 'title', 'text'];
const LONGEST_NAME = 40;
const MOST_SEARCHED = 50;

const named = new WeakSet<Error>();

/** Adds to the message of a refused value which view it was given to. Any other error passes unchanged. */
export function naming(view: Nameable, error: unknown): unknown {
  if (!(error instanceof MullionError) || error.code !== 'invalid-argument' || named.has(error)) return error;
  named.add(error);
  const { message } = error;
  error.message = `${message} See ${describe(view)}.`;
  error.stack = error.stack?.replace(message, () => error.message);
  return error;
}

function describe(view: Nameable): string {
  const own = nameOf(view);
  if (own) return `the view ${own}`;
  const inside = [view];
  for (const each of inside) {
    if (nameOf(each)) return `the view around ${nameOf(each)}`;
    if (inside.length < MOST_SEARCHED) inside.push(...each.entries.slice(0, MOST_SEARCHED).filter(isNameable));
  }
  for (let outer = view.parent; outer; outer = outer.parent) if (nameOf(outer)) return `a view inside ${nameOf(outer)}`;
  return 'a view that has no id or label';
}

function nameOf({ props }: Nameable): string | undefined {
  const name = NAMING_PROPS.map((key): unknown => Reflect.get(props, key)).find((value) => typeof value === 'string');
  return name ? JSON.stringify(name.slice(0, LONGEST_NAME)) : undefined;
}

function isNameable(entry: unknown): entry is Nameable {
  return typeof entry === 'object' && entry !== null && 'props' in entry;
}
