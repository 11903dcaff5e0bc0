// How layout grows with the number of views, and what one change costs among many. It runs on the headless backend.
import { column, createApp, label, row, scrollView, signal } from 'mullion';
import { median, printTable, printTarget, takeTurns } from './report.mjs';

const app = await createApp({ id: 'org.example.Layout', name: 'Layout', backend: 'headless' });

async function timed(work) {
  const start = performance.now();
  await work();
  await app.backend.advance(17);
  return performance.now() - start;
}

async function measure(count) {
  const text = signal('First');
  const cell = (index) => label({ text: index === 0 ? text : `Cell ${index % 1000}` });
  const lines = Array.from({ length: count / 10 }, (_, line) =>
    row(
      { spacing: 8 },
      Array.from({ length: 10 }, (__, at) => cell(line * 10 + at)),
    ),
  );
  const content = scrollView({}, column({}, lines));
  globalThis.gc();
  let window;
  const full = await timed(
    async () => (window = await app.openWindow({ title: 'Layout', width: 1000, height: 800, content })),
  );
  const changes = [];
  for (let change = 0; change < 9; change++)
    changes.push(await timed(() => (text.value = `Change ${10 ** (change % 3)}`)));
  window.close();
  return { full, change: median(changes) };
}

await measure(5000);
const results = await takeTurns({ '5,000 views': 5000, '50,000 views': 50_000 }, 3, measure);
const [full, change] = ['full', 'change'].map((key) =>
  Object.values(results).map((runs) => median(runs.map((run) => run[key]))),
);
printTable(Object.keys(results), { 'First layout and paint, ms': full, 'One label changed, ms': change });
printTarget('One label among 5,000 over a full layout and paint', change[0] / full[0], 0.05);
printTarget('50,000 views over 5,000', full[1] / full[0], 12);
await app.close();
