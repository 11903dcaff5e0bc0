import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import {
  containsPoint,
  inflate,
  union,
  type LogicalPoint,
  type LogicalRect,
  type LogicalSize,
} from '../../../../core/geometry.js';
import type { Edge, Flowchart, Shape } from './flowchart.js';
import { exitPoint, sizeOf } from './shapes.js';

export interface Arrangement {
  readonly bounds: LogicalRect;
  readonly subgraphs: readonly LogicalRect[];
  readonly steps: readonly { readonly shape: Shape; readonly rect: LogicalRect }[];
  readonly edges: readonly { readonly edge: Edge; readonly points: readonly LogicalPoint[] }[];
  readonly labels: readonly { text: string; centre: LogicalPoint; kind: 'step' | 'edge' | 'subgraph' }[];
}

const LOOP = 26;
const centreOf = ({ x, y, width, height }: LogicalRect): LogicalPoint => ({ x: x + width / 2, y: y + height / 2 });
const centred = ({ x, y }: LogicalPoint, { width, height }: LogicalSize): LogicalRect => ({
  x: x - width / 2,
  y: y - height / 2,
  width,
  height,
});

/** dagre places the steps and routes the edges. */
export function arrange(chart: Flowchart, measure: (text: string) => LogicalSize): Arrangement {
  const { steps, subgraphs, direction } = chart;
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ compound: true, multigraph: true });
  graph.setGraph({ rankdir: direction, nodesep: 32, ranksep: 44, edgesep: 16 });
  // An id such as "constructor" must not reach the library's plain objects.
  const keys = new Map([...subgraphs.keys(), ...steps.keys()].map((id, at) => [id, `n${at}`]));
  const isIn = (id: string | undefined, outer: string): boolean =>
    id !== undefined && (id === outer || isIn((steps.get(id) ?? subgraphs.get(id))!.parent, outer));
  const membersOf = (id: string): string[] => [...steps.keys()].filter((step) => isIn(step, id));
  // A subgraph with no step in it is drawn as one.
  const boxes = new Map([...steps, ...[...subgraphs].filter(([id]) => membersOf(id).length === 0)]);
  for (const [id, { label, shape }] of [...subgraphs, ...steps]) {
    graph.setNode(keys.get(id)!, boxes.has(id) ? { ...sizeOf(shape, measure(label)) } : { width: 0, height: 0 });
  }
  for (const [id, { parent }] of [...subgraphs, ...steps]) {
    if (parent !== undefined && !boxes.has(parent)) graph.setParent(keys.get(id)!, keys.get(parent)!);
  }
  // dagre joins only steps, so an edge of a subgraph goes to a step in it and is cut off at the border.
  const endsOf = ({ from, to }: Edge): [string, string] => [membersOf(from).at(-1) ?? from, membersOf(to)[0] ?? to];
  const wires = chart.edges.map((edge, at) => {
    const [from, to] = endsOf(edge);
    const wire = { v: keys.get(from)!, w: keys.get(to)!, name: String(at) };
    const { width = 0, height = 0 } = edge.label ? measure(edge.label) : {};
    graph.setEdge(wire, { width: width && width + 8, height, labelpos: 'c', minlen: Math.max(1, edge.length) });
    return { edge, wire };
  });
  layout(graph);

  const rects = new Map([...keys].map(([id, key]) => [id, centred(graph.node(key) as LogicalPoint, graph.node(key))]));
  const labels: Arrangement['labels'][number][] = [];
  for (const [id, { label, shape }] of boxes) {
    const { x, y } = centreOf(rects.get(id)!);
    labels.push({ text: label, centre: { x, y: y + (shape === 'cylinder' ? 4 : 0) }, kind: 'step' });
  }
  const frames = [...subgraphs].filter(([id]) => !boxes.has(id));
  for (const [id, { label }] of frames) {
    const [rect, { width, height }] = [rects.get(id)!, measure(label)];
    labels.push({ text: label, centre: { x: rect.x + 8 + width / 2, y: rect.y + 2 + height / 2 }, kind: 'subgraph' });
  }
  const edges = wires
    .filter(({ edge }) => edge.line !== 'invisible')
    .map(({ edge, wire }) => {
      const { points = [], x = 0, y = 0 } = graph.edge(wire);
      const looped = wire.v === wire.w && loop(rects.get(endsOf(edge)[0])!, direction, measure(edge.label));
      if (edge.label) labels.push({ text: edge.label, centre: looped ? looped.label : { x, y }, kind: 'edge' });
      const [from, to] = endsOf(edge).map((id) => centreOf(rects.get(id)!));
      const cut = (path: LogicalPoint[], id: string): LogicalPoint[] =>
        leaving(path, rects.get(id)!, boxes.get(id)?.shape ?? 'box').reverse();
      return {
        edge,
        points: cut(cut([from!, ...(looped ? looped.points : points.slice(1, -1)), to!], edge.from), edge.to),
      };
    });
  const parts = [
    ...rects.values(),
    ...labels.map(({ text, centre }) => centred(centre, measure(text))),
    ...edges.flatMap(({ points }) => points.map((point) => ({ ...point, width: 1, height: 1 }))),
  ];
  return {
    bounds: inflate(parts.reduce(union), 5),
    subgraphs: frames.map(([id]) => rects.get(id)!),
    steps: [...boxes].map(([id, { shape }]) => ({ shape, rect: rects.get(id)! })),
    edges,
    labels,
  };
}

/** The path from where it first leaves a shape. */
function leaving(path: LogicalPoint[], rect: LogicalRect, shape: Shape): LogicalPoint[] {
  const outside = path.findIndex((point) => !containsPoint(rect, point));
  return outside < 1 ? path : [exitPoint(shape, rect, path[outside - 1]!, path[outside]!), ...path.slice(outside)];
}

/** An edge from a step to itself, on the side where dagre leaves room for it. */
function loop(
  rect: LogicalRect,
  direction: Flowchart['direction'],
  label: LogicalSize,
): { points: LogicalPoint[]; label: LogicalPoint } {
  const { x, y } = centreOf(rect);
  const beside = direction === 'TB' || direction === 'BT';
  const at = (out: number, along: number): LogicalPoint =>
    beside ? { x: x + rect.width / 2 + out, y: y + along } : { x: x + along, y: y + rect.height / 2 + out };
  return {
    points: [at(LOOP * 0.6, -16), at(LOOP, 0), at(LOOP * 0.6, 16)],
    label: at(LOOP + 2 + (beside ? label.width : label.height) / 2, 0),
  };
}
