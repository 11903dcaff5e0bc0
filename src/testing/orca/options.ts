import { inspect } from 'node:util';
import { MullionError } from '../../../core/errors.js';

/** What to change from Orca's default settings. */
export interface OrcaOptions {
  /** By the names and values of Orca 43 to 49, on every release: `{ enablePositionSpeaking: true }`. */
  readonly settings?: Readonly<Record<string, boolean | number | string>>;
  /** Gives Orca a braille display that records, of 80 cells or of `{ cells }`. Default: false. */
  readonly braille?: boolean | { readonly cells: number };
}

const DEFAULT_CELLS = 80;
/** A line must fit into one of BrlAPI's packets, at up to five bytes a cell. */
const MOST_CELLS = 500;

export function cellsOf({ braille = false }: OrcaOptions): number | undefined {
  if (typeof braille === 'boolean') return braille ? DEFAULT_CELLS : undefined;
  const cells = braille?.cells;
  if (Number.isInteger(cells) && cells >= 1 && cells <= MOST_CELLS) return cells;
  const rule = `The option "braille" takes a boolean, or { cells } from 1 to ${MOST_CELLS}`;
  throw new MullionError('invalid-argument', `${rule}, not ${inspect(braille)}.`);
}
