import type { TextAttributes, TextContent, TextRange } from '../node.js';

/** The stretch around `offset` that no run starts or ends in, and what the runs say of it. */
export function attributeRunAt({ content, runs = [] }: TextContent, offset: number): TextRange & TextAttributes {
  // The end of the text belongs to its last character.
  const at = Math.max(0, Math.min(offset, content.length - 1));
  const run = { start: 0, end: content.length };
  for (const { start, end, ...attributes } of runs) {
    if (start >= end) continue;
    if (start <= at && at < end) {
      Object.assign(run, Object.fromEntries(Object.entries(attributes).filter(([, value]) => value !== undefined)));
    }
    for (const edge of [start, end]) {
      if (edge <= at) run.start = Math.max(run.start, edge);
      else run.end = Math.min(run.end, edge);
    }
  }
  return run;
}
