import { totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { startDesktop } from '../../../src/testing/index.js';

const EXAMPLE = fileURLToPath(new URL('../../../dist/examples/dashboard.js', import.meta.url));
const SAMPLER = new URL('../../../dist/examples/dashboard/proc.js', import.meta.url).href;

test('the dashboard finds this process, its work and its memory in /proc', async () => {
  const takeSample = (await import(SAMPLER)).createSampler();
  await takeSample();
  for (const start = process.cpuUsage(); process.cpuUsage(start).user < 50_000;);
  const { processes, memory, cores } = await takeSample();
  const own = processes.find(({ pid }) => pid === process.pid);
  expect(own.cpu).toBeGreaterThan(0);
  expect(own.memory / process.memoryUsage.rss()).toBeCloseTo(1, 0);
  expect(memory.used + memory.cache + memory.free).toBe(totalmem());
  expect(Math.max(...cores)).toBeGreaterThan(0);
});

test('Orca reads the live charts of the dashboard and its processes', { timeout: 120_000 }, async () => {
  const desktop = await startDesktop({ display: 'x11', orca: true });
  onTestFinished(() => desktop.close());
  const program = await desktop.launch(process.execPath, [EXAMPLE]);
  await desktop.orca.waitForSpeech('Pause');
  for (const [key, utterance] of [
    ['Tab', /Gauge: \d+%, on a scale from 0% to 100%/],
    ['Tab', 'Last minute chart'],
    ['End', /Programs: \d+%, 60 of 60/],
    ['Tab', 'Cores chart'],
    ['ArrowRight', /1, Busy: \d+%/],
    ['Tab', 'Memory chart'],
    ['ArrowRight', /Used: [\d.]+ [GM]iB/],
  ]) {
    await desktop.keyboard.press(key);
    await desktop.orca.waitForSpeech(utterance);
  }
  await desktop.keyboard.press('Shift+Tab', 'Shift+Tab', 'Shift+Tab', 'Shift+Tab', 'Space');
  await program.getByRole('columnheader', { name: 'PID' }).click();
  const pids = async () => [...(await program.snapshot()).matchAll(/gridcell "(\d+)"/g)].map(([, pid]) => Number(pid));
  await expect.poll(pids).toSatisfy((all) => all.length > 3 && all.every((pid, at) => at === 0 || pid > all[at - 1]));
  expect(program.stderr).toBe('');
});
