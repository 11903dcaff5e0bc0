import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { Wait } from '../../backends/transfer/wait.js';
import { execute, ROOT } from '../cli/support.js';
import { mullionError } from '../support.js';

let report;
beforeAll(async () => {
  const { code, stdout, stderr } = await execute(process.execPath, [
    '--max-old-space-size=256',
    join(ROOT, 'test/bad-day/limits.mjs'),
  ]);
  expect([code, stderr]).toEqual([0, '']);
  report = JSON.parse(stdout);
});

test.each([
  ['tooDeep', /256 deep.*"Tower"/],
  ['endless', /256 deep.*"level"/],
  ['cycle', /inside itself.*"outer"/],
  ['cycleThroughWhen', /inside itself.*"loop"/],
  ['cyclicItems', /inside itself.*"Folders"/],
  ['twoKeys', /key of its own, not 7.*"People"/],
  ['twoKeysInList', /key of its own, not 7.*"Rows"/],
  ['notANumber', /not NaN.*"Save"/],
  ['negative', /not -1.*"Name"/],
  ['negativePadding', /not -1.*"Hello"/],
  ['hugeWindow', /at most 8192 pixels, not 100000/],
  ['hugePicture', /from 1 to 16384, not 100000/],
  ['hugeLabel', /at most 8388608 characters.*"essay"/],
  ['hugePaste', /at most 8388608 characters/],
])('%s is refused', (name, message) => {
  const { errors } = report.outcomes[name];
  expect(errors[0]).toMatch(message);
  expect(errors.filter((error) => !error.startsWith('invalid-argument: '))).toEqual([]);
});

test('the app goes on, keeps its text and stays small', () => {
  expect(report.outcomes.deepEnough).toEqual({ result: expect.stringContaining('"Core"'), errors: [] });
  expect(report.outcomes.hugePaste.result).toBe('kept!');
  expect(report.peakMegabytes).toBeLessThan(400);
});

test('a program that sends clipboard data for ever is cut off', async () => {
  const megabyte = new Uint8Array(2 ** 20);
  let sent = 0;
  const reading = new Wait(undefined, new AbortController().signal).collect(async () => (sent++, megabyte));
  await expect(reading).rejects.toEqual(mullionError('protocol', /over 500 MB/));
  expect(sent).toBe(501);
});
