import type { BusElement } from './bus-element.js';
import { type AtspiClient, optional } from './client.js';

interface Caret {
  readonly offset: number;
  readonly selection: { readonly start: number; readonly end: number } | undefined;
}

/** Tab selects all of a field, and the next key would replace it. Gives a function that undoes that. */
export async function saveCaret(client: AtspiClient, field: BusElement): Promise<() => Promise<void>> {
  const before = await optional(readCaret(client, field), undefined);
  return async () => {
    const now = await optional(readCaret(client, field), undefined);
    if (!before || JSON.stringify(now) === JSON.stringify(before)) return;
    await optional(writeCaret(client, field, before), undefined);
  };
}

async function readCaret(client: AtspiClient, { reference }: BusElement): Promise<Caret | undefined> {
  const offset = Number(await client.get(reference, 'Text.CaretOffset'));
  const [count] = await client.call(reference, 'Text.GetNSelections', 'i');
  if (count <= 0) return { offset, selection: undefined };
  const [start, end] = await client.call(reference, 'Text.GetSelection', 'ii', 'i', [0]);
  return { offset, selection: start === end ? undefined : { start, end } };
}

async function writeCaret(client: AtspiClient, { reference }: BusElement, { offset, selection }: Caret): Promise<void> {
  if (offset >= 0) await client.call(reference, 'Text.SetCaretOffset', 'b', 'i', [offset]);
  if (selection) await client.call(reference, 'Text.AddSelection', 'b', 'ii', [selection.start, selection.end]);
}
