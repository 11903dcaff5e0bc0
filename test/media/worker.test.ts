import { expect, test } from 'vitest';
import { runScript } from '../support.js';

test('text and images render in a worker thread, with no warning', async () => {
  const work = `import('mullion').then(async ({ column, image, label, renderToPdf, renderToPng }) => {
    const source = await renderToPng(label({ text: 'Hello' }));
    await renderToPdf(column({}, [label({ text: 'Hello' }), image({ source, description: '' })]));
    console.log('rendered');
  });`;
  const output = await runScript(`
    import { Worker } from 'node:worker_threads';
    new Worker(${JSON.stringify(work)}, { eval: true, execArgv: [] });`);
  expect(output).toBe('rendered\n');
});
