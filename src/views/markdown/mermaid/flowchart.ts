export type Shape =
  | 'box'
  | 'round'
  | 'stadium'
  | 'subroutine'
  | 'cylinder'
  | 'circle'
  | 'double-circle'
  | 'diamond'
  | 'hexagon'
  | 'flag'
  | 'lean-right'
  | 'lean-left'
  | 'trapezoid'
  | 'trapezoid-down';

export type Head = 'none' | 'arrow' | 'circle' | 'cross';

export interface Step {
  label: string;
  shape: Shape;
  /** The id of the subgraph that it is in. */
  parent?: string;
}

export interface Edge {
  readonly from: string;
  readonly to: string;
  readonly label: string;
  readonly line: 'solid' | 'dotted' | 'thick' | 'invisible';
  readonly tail: Head;
  readonly head: Head;
  /** The least number of ranks that it spans. */
  readonly length: number;
}

export interface Flowchart {
  readonly direction: 'TB' | 'BT' | 'LR' | 'RL';
  readonly title?: string;
  readonly summary?: string;
  readonly steps: ReadonlyMap<string, Step>;
  readonly subgraphs: ReadonlyMap<string, Step>;
  readonly edges: readonly Edge[];
}

/** The chart in words: each connection, and then the steps that have none. */
export function describeFlowchart(chart: Flowchart): { name: string; description: string } {
  const { title, summary, steps, subgraphs } = chart;
  const edges = chart.edges.filter(({ line }) => line !== 'invisible');
  const nameOf = (id: string): string => (steps.get(id) ?? subgraphs.get(id))!.label.replaceAll('\n', ' ');
  const joined = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const sentences = [
    ...edges.map(({ from, to, label, head, tail }) => {
      const link = head === 'none' ? 'with' : tail === 'none' ? 'to' : 'to and from';
      return `${nameOf(from)} ${link} ${nameOf(to)}${label && `: ${label}`}`;
    }),
    ...[...steps.keys()].filter((id) => !joined.has(id)).map(nameOf),
  ];
  return { name: title ? `Flowchart: ${title}` : 'Flowchart', description: summary ?? `${sentences.join('. ')}.` };
}
