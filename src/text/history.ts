export interface Selection {
  readonly anchor: number;
  readonly caret: number;
}

/** At `start`, `removed` gave way to `inserted`. */
export interface Edit {
  readonly start: number;
  readonly removed: string;
  readonly inserted: string;
  readonly selectionBefore: Selection;
  /** Typed and deleted characters join into one step. Anything else is a step of its own. */
  readonly kind: 'typing' | 'deleting' | 'other';
}

const MAX_STEPS = 500;

export class History {
  #done: Edit[] = [];
  #undone: Edit[] = [];
  #open = false;

  record(edit: Edit): void {
    const last = this.#done.at(-1);
    const joined = this.#open && last ? join(last, edit) : undefined;
    if (joined) this.#done.pop();
    this.#done.push(joined ?? edit);
    if (this.#done.length > MAX_STEPS) this.#done.shift();
    this.#undone = [];
    this.#open = true;
  }

  /** Makes the next edit start a new step. */
  seal(): void {
    this.#open = false;
  }

  undo(): Edit | undefined {
    return this.#move(this.#done, this.#undone);
  }

  redo(): Edit | undefined {
    return this.#move(this.#undone, this.#done);
  }

  clear(): void {
    this.#done = [];
    this.#undone = [];
  }

  #move(from: Edit[], to: Edit[]): Edit | undefined {
    const edit = from.pop();
    if (edit) to.push(edit);
    this.seal();
    return edit;
  }
}

function join(last: Edit, next: Edit): Edit | undefined {
  if (last.kind !== next.kind) return undefined;
  if (next.kind === 'typing') {
    const adjacent = next.start === last.start + last.inserted.length;
    const startsWord = /\s$/.test(last.inserted) && /^\S/.test(next.inserted);
    if (!adjacent || startsWord) return undefined;
    return { ...last, removed: last.removed + next.removed, inserted: last.inserted + next.inserted };
  }
  if (next.kind !== 'deleting') return undefined;
  if (next.start === last.start) return { ...last, removed: last.removed + next.removed };
  if (next.start + next.removed.length !== last.start) return undefined;
  return { ...last, start: next.start, removed: next.removed + last.removed };
}
