import { MullionError } from '../../../../core/errors.js';

const MAX_DEPTH = 16;
const DECLARATION = /<!--.*?-->|<!ENTITY\s+([\w.:-]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/gs;
const REFERENCE = /&(#x[\da-f]+|#\d+|[\w.:-]+);/gi;
// The last is HTML's, and comes with an SVG that was copied from a page.
const PREDEFINED = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'", nbsp: '\u00a0' }));

/** The entities of one document. An external one is empty. */
export class Entities {
  readonly #values = new Map<string, string>();
  readonly #maxBytes: number;
  #spent = 0;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  declare(doctype: string): void {
    for (const [, name, double, single] of doctype.matchAll(DECLARATION)) {
      if (name && !this.#values.has(name)) this.#values.set(name, double ?? single ?? '');
    }
  }

  /** What a declared entity stands for, which may be markup. Each use counts against the size of the file. */
  take(name: string, depth: number): string | undefined {
    const value = this.#values.get(name);
    if (value === undefined) return undefined;
    if (depth > MAX_DEPTH) throw new MullionError('damaged', `its entity &${name}; is nested too deeply.`);
    this.#spent += value.length + name.length;
    if (this.#spent <= this.#maxBytes) return value;
    throw new MullionError('denied', `its entities expand to over the ${this.#maxBytes} bytes of assets.maxBytes.`);
  }

  /** An unknown reference stays as it is written, as does a lone `&`. */
  expand(text: string, depth = 0): string {
    return text.replace(REFERENCE, (whole, name: string) => {
      if (name.startsWith('#')) return characterOf(name) ?? whole;
      if (PREDEFINED.has(name)) return PREDEFINED.get(name)!;
      const value = this.take(name, depth);
      return value === undefined ? whole : this.expand(value, depth + 1);
    });
  }
}

function characterOf(reference: string): string | undefined {
  const codePoint = Number(reference.replace('#', '0'));
  return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : undefined;
}
