/** Reads Mermaid's flowchart language. Styles and click handlers are passed over. */
import { unescaped } from '../syntax.js';
import type { Edge, Flowchart, Head, Shape, Step } from './flowchart.js';

/** Laying out more would hold up the window. */
export const CHART_LIMITS = { characters: 20_000, steps: 100, edges: 150 } as const;
const LONGEST_EDGE = 4;

/** Longer openers come before those that they start with. */
const BRACKETS: readonly (readonly [open: string, close: string, shape: Shape])[] = [
  ['(((', ')))', 'double-circle'],
  ['((', '))', 'circle'],
  ['([', '])', 'stadium'],
  ['[[', ']]', 'subroutine'],
  ['[(', ')]', 'cylinder'],
  ['{{', '}}', 'hexagon'],
  ['[/', '/]', 'lean-right'],
  ['[/', '\\]', 'trapezoid'],
  ['[\\', '\\]', 'lean-left'],
  ['[\\', '/]', 'trapezoid-down'],
  ['[', ']', 'box'],
  ['(', ')', 'round'],
  ['{', '}', 'diamond'],
  ['>', ']', 'flag'],
];
const HEADS: Partial<Record<string, Head>> = { '<': 'arrow', '>': 'arrow', o: 'circle', x: 'cross' };
const ID = /[\p{L}\p{N}_]+(?:[-.][\p{L}\p{N}_]+)*/uy;
const LINK = /([<ox]?)(-{2,}(?=[>ox])|-{3,}|={2,}(?=[>ox])|={3,}|-\.+-|~{3,})([>ox]?)(?:[ \t]*\|("[^"]*"|[^|\n]*)\|)?/y;
const LINK_WITH_TEXT =
  /([<ox]?)(?:--|==|-\.)("[^"]*"|[^\n]{1,200}?)(-{2,}(?=[>ox])|-{3,}|={2,}(?=[>ox])|={3,}|\.+-)([>ox]?)/y;
const PASSED_OVER = /(?:style|classDef|class|linkStyle|click|direction)[ \t]+[\p{L}\p{N}_](?:"[^"\n]*"|[^\n;])*/uy;

/** Undefined for another kind of diagram, and for a flowchart that is too large or cannot be understood. */
export function parseFlowchart(source: string): Flowchart | undefined {
  return source.length > CHART_LIMITS.characters ? undefined : new Reader(source).read();
}

class Reader {
  readonly #source: string;
  #at = 0;
  readonly #steps = new Map<string, Step>();
  readonly #subgraphs = new Map<string, Step>();
  readonly #edges: Edge[] = [];
  readonly #open: string[] = [];
  #title: string | undefined;
  #summary: string | undefined;

  constructor(source: string) {
    this.#source = source.replace(/^[ \t]*%%.*$/gm, '');
  }

  read(): Flowchart | undefined {
    this.#title = /^title:[ \t]*(.+)$/m.exec(this.#take(/\s*---\n[^]*?\n---\n/y)?.[0] ?? '')?.[1];
    const header = this.#take(/\s*(?:flowchart|graph)(?:[ \t]+(TB|TD|BT|LR|RL))?(?=[\s;])/y);
    if (!header) return undefined;
    while (this.#take(/[\s;]*/y) && this.#at < this.#source.length) {
      if (!this.#statement() || !this.#take(/%%.*|[;\n]|$/y)) return undefined;
      const size = this.#steps.size + this.#subgraphs.size;
      if (size > CHART_LIMITS.steps || this.#edges.length > CHART_LIMITS.edges) return undefined;
    }
    for (const id of this.#subgraphs.keys()) this.#steps.delete(id);
    if (this.#open.length > 0 || this.#steps.size === 0) return undefined;
    const direction = (header[1] ?? 'TB').replace('TD', 'TB') as Flowchart['direction'];
    const [title, summary, steps, subgraphs, edges] = [
      this.#title,
      this.#summary,
      this.#steps,
      this.#subgraphs,
      this.#edges,
    ];
    return { direction, title, summary, steps, subgraphs, edges };
  }

  /** Passes over spaces first. */
  #take(pattern: RegExp): RegExpExecArray | undefined {
    while (this.#source[this.#at] === ' ' || this.#source[this.#at] === '\t') this.#at++;
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#source) ?? undefined;
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #statement(): boolean {
    if (this.#take(PASSED_OVER)) return true;
    if (this.#take(/end(?=[\s;]|$)/y)) return this.#open.pop() !== undefined;
    if (this.#take(/subgraph[ \t]/y)) return this.#subgraph();
    const spoken = this.#take(/acc(Title|Descr)[ \t]*(?::(.*)|\{([^}]*)\})/y);
    if (!spoken) return this.#chain();
    const text = (spoken[2] ?? spoken[3]!).trim();
    if (spoken[1] === 'Title') this.#title = text;
    else this.#summary = text;
    return true;
  }

  #subgraph(): boolean {
    const [, name = '', title] = this.#take(/("[^"]*"|[^[\n;]*)(?:\[("[^"]*"|[^\]\n]*)\])?/y)!;
    const id = name.trim();
    if (!id || this.#subgraphs.has(id)) return false;
    this.#subgraphs.set(id, { label: labelOf(title ?? id), shape: 'box', parent: this.#open.at(-1) });
    this.#open.push(id);
    return true;
  }

  #chain(): boolean {
    for (let sources = this.#list(); sources;) {
      const link = this.#link();
      if (!link) return true;
      const targets = this.#list();
      if (!targets || this.#edges.length + sources.length * targets.length > CHART_LIMITS.edges) return false;
      for (const from of sources) for (const to of targets) this.#edges.push({ ...link, from, to });
      sources = targets;
    }
    return false;
  }

  /** `A & B`. */
  #list(): string[] | undefined {
    const ids: string[] = [];
    do {
      const id = this.#take(ID)?.[0];
      if (id === undefined) return undefined;
      const step = this.#steps.get(id) ?? { label: id, shape: 'box' };
      this.#steps.set(id, Object.assign(step, this.#body(), { parent: step.parent ?? this.#open.at(-1) }));
      this.#take(/:::\w+(?:-\w+)*/y);
      ids.push(id);
    } while (this.#take(/&/y));
    return ids;
  }

  #body(): Pick<Step, 'label' | 'shape'> | undefined {
    this.#take(/(?:)/y);
    for (const [open, close, shape] of BRACKETS) {
      if (!this.#source.startsWith(open, this.#at)) continue;
      const start = this.#at + open.length;
      const quoted = /^\s*"[^"]*"\s*/.exec(this.#source.slice(start))?.[0];
      const end = this.#source.indexOf(close, start + (quoted?.length ?? 0));
      const text = this.#source.slice(start, end);
      if (end < 0 || (quoted ? text !== quoted : /[[\]\n]/.test(text))) continue;
      this.#at = end + close.length;
      return { label: labelOf(text), shape };
    }
    return undefined;
  }

  #link(): Omit<Edge, 'from' | 'to'> | undefined {
    const bare = this.#take(LINK);
    const worded = bare ? undefined : this.#take(LINK_WITH_TEXT);
    if (!bare && !worded) return undefined;
    const [tail = '', stroke = '', head = '', text = ''] = bare?.slice(1) ?? [
      worded![1],
      worded![3],
      worded![4],
      worded![2],
    ];
    const line = stroke.includes('.')
      ? 'dotted'
      : stroke[0] === '='
        ? 'thick'
        : stroke[0] === '~'
          ? 'invisible'
          : 'solid';
    const length = line === 'dotted' ? stroke.replaceAll('-', '').length : stroke.length - (head ? 1 : 2);
    return {
      label: labelOf(text),
      line,
      tail: HEADS[tail] ?? 'none',
      head: HEADS[head] ?? 'none',
      length: Math.min(LONGEST_EDGE, length),
    };
  }
}

/** Mermaid writes `#quot;` and `#35;` for HTML's `&quot;` and `&#35;`. Of HTML's tags, only `<br>` means anything. */
function labelOf(written: string): string {
  return written
    .trim()
    .replace(/^"`?([^]*?)`?"$/, '$1')
    .replace(/<br\s*\/?>/gi, '\n')
    .replace(/(?:&#?|#)(\w+);/g, (whole, name: string) => {
      const entity = /^(\d+|x[\da-f]+)$/i.test(name) ? `&#${name};` : `&${name};`;
      return unescaped(entity) === entity ? whole : unescaped(entity);
    });
}
