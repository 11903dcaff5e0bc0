import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inflate, containsPoint, overlaps } from '../../../core/geometry.js';
import { markdown } from '../../../src/index.js';
import { arrange } from '../../../src/views/markdown/mermaid/arrange.js';
import { parseFlowchart } from '../../../src/views/markdown/mermaid/parse.js';
import { show } from '../harness.js';

const parse = (body) => parseFlowchart(`graph TD\n${body}\n`);
const measure = (text) => ({ width: 8 * text.length, height: 18 });

test.each([
  ['A', 'box', 'A'],
  ['A(a b)', 'round', 'a b'],
  ['A([a])', 'stadium', 'a'],
  ['A[[a]]', 'subroutine', 'a'],
  ['A[(a)]', 'cylinder', 'a'],
  ['A((a))', 'circle', 'a'],
  ['A(((a)))', 'double-circle', 'a'],
  ['A{a?}', 'diamond', 'a?'],
  ['A{{a}}', 'hexagon', 'a'],
  ['A>a]', 'flag', 'a'],
  ['A[/a/]', 'lean-right', 'a'],
  ['A[/a\\]', 'trapezoid', 'a'],
  ['A["x[0]; #quot;y#quot;<br/><b>"]:::big', 'box', 'x[0]; "y"\n<b>'],
])('%s is a %s', (source, shape, label) => {
  expect(parse(source).steps.get('A')).toMatchObject({ shape, label });
});

test.each([
  ['A-->B', { line: 'solid', head: 'arrow', tail: 'none', label: '', length: 1 }],
  ['A --- B', { line: 'solid', head: 'none', length: 1 }],
  ['A ---> B', { head: 'arrow', length: 2 }],
  ['A -->|yes| B', { label: 'yes' }],
  ['A-- well-known -->B', { label: 'well-known', head: 'arrow' }],
  ['A-.->B', { line: 'dotted', head: 'arrow' }],
  ['A -. maybe .-> B', { line: 'dotted', label: 'maybe' }],
  ['A == now ==> B', { line: 'thick', label: 'now' }],
  ['A <--> B', { head: 'arrow', tail: 'arrow' }],
  ['A o--x B', { head: 'cross', tail: 'circle' }],
  ['A ~~~ B', { line: 'invisible' }],
])('%s is an edge', (source, edge) => {
  expect(parse(source).edges).toMatchObject([{ from: 'A', to: 'B', ...edge }]);
});

test('chains, lists and subgraphs are read, and styles and clicks passed over', () => {
  const chart = parse(
    '%% note\nA & B --> C --> D; style A fill:#f9f\nsubgraph one [First]\ndirection LR\nD\nend\nclick A "https://a.example"',
  );
  expect(chart.edges.map(({ from, to }) => from + to)).toEqual(['AC', 'BC', 'CD']);
  expect([chart.steps.get('D').parent, chart.subgraphs.get('one').label]).toEqual(['one', 'First']);
});

test('a flowchart is an image that is described, and anything else is code', async () => {
  const chain = Array.from({ length: 101 }, (_, at) => `n${at}`).join('\n');
  const sources = [
    'flowchart LR\nA[Write] -->|then| B[Send]\nC',
    'sequenceDiagram\nA->>B: Hi',
    'graph TD\nA[ --> B',
    `graph TD\n${chain}`,
  ];
  const ui = await show(markdown({ text: sources.map((source) => `~~~mermaid\n${source}\n~~~`).join('\n') }));
  expect(ui.names('img')).toEqual(['Flowchart']);
  expect(ui.state('img').description).toBe('Write to Send: then. C.');
  expect(ui.names('paragraph').filter((name) => name === 'Code')).toHaveLength(3);
  await expect.poll(() => ui.find('img').bounds().height).toBeGreaterThan(60);
});

test('steps never overlap, and each edge ends at its step', () => {
  const id = fc.constantFrom('a', 'b', 'c', 'd', 'constructor', '__proto__', 'inner', 'outer');
  const edges = fc.array(fc.tuple(id, fc.constantFrom('-->', '---->', '-->|label|'), id), { maxLength: 10 });
  const property = fc.property(fc.constantFrom('TB', 'BT', 'LR', 'RL'), edges, (direction, links) => {
    const body = links.map((link) => link.join(' ')).join('\n');
    const chart = parseFlowchart(
      `graph ${direction}\nsubgraph outer\na{x}\nsubgraph inner\nb((y))\nend\nend\n${body}\n`,
    );
    const { steps, edges: routes, bounds } = arrange(chart, measure);
    steps.forEach(({ rect }, at) =>
      expect(steps.slice(0, at).filter((other) => overlaps(other.rect, rect))).toEqual([]),
    );
    for (const { edge, points } of routes) {
      expect(points.length).toBeGreaterThan(1);
      expect(points.filter((point) => !containsPoint(bounds, point))).toEqual([]);
      const target = steps[[...chart.steps.keys()].indexOf(edge.to)];
      if (target) expect(containsPoint(inflate(target.rect, 1), points.at(-1))).toBe(true);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
});
