import { writeSync } from 'node:fs';
import { expect, test } from 'vitest';
import { withDeadline } from '../../core/deadline.js';
import { Dispatcher } from '../../core/dispatcher.js';
import { block, mullionError, openPipe, runScript, turns } from '../support.js';

const SHORT = { milliseconds: 5, waitingFor: 'the answer' };

test('a result or a failure in time passes through', async () => {
  expect(await withDeadline(Promise.resolve(1), SHORT)).toBe(1);
  await expect(withDeadline(Promise.reject('no'), SHORT)).rejects.toBe('no');
});

test('silence is a timeout that says what was awaited', async () => {
  const silent = withDeadline(new Promise(() => {}), SHORT);
  await expect(silent).rejects.toEqual(mullionError('timeout', /5 ms waiting for the answer/));
});

test('an answer that came while this process was busy wins', async () => {
  const { reader, writer } = openPipe();
  await turns(1);
  const answer = new Promise((resolve) => {
    const source = new Dispatcher().addDescriptor(reader, () => resolve(source.remove() ?? 'answered'));
  });
  const result = withDeadline(answer, SHORT);
  writeSync(writer, 'x');
  block(30);
  expect(await result).toBe('answered');
});

test('neither a settled wait nor one with keepAlive: false keeps the process running', async () => {
  const printed = await runScript(`
    import { withDeadline } from './dist/core/deadline.js';
    console.log(await withDeadline(Promise.resolve('done'), { milliseconds: 1e6, waitingFor: 'x' }));
    withDeadline(new Promise(() => {}), { milliseconds: 1e6, waitingFor: 'x', keepAlive: false });`);
  expect(printed).toBe('done\n');
});
