export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

const shown = (value) => (typeof value === 'number' ? String(Number(value.toPrecision(3))) : value);

/** A Markdown table. `rows` maps each row's name to its cells. */
export function printTable(columns, rows) {
  const lines = [
    ['', ...columns],
    ['', ...columns].map(() => '---'),
    ...Object.entries(rows).map(([name, cells]) => [name, ...cells.map(shown)]),
  ];
  console.log(`\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}\n`);
}

export function printTarget(name, value, limit) {
  console.log(`${name}: ${shown(value)}, target ${limit}: ${value <= limit ? 'met' : 'MISSED'}`);
}

/** Runs each contender once a round, so that a slow spell of the machine falls on all of them. */
export async function takeTurns(contenders, rounds, measure) {
  const results = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, contender] of Object.entries(contenders)) results[name].push(await measure(contender));
  }
  return results;
}
