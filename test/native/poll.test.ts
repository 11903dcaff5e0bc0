// koffi does not document its poll. These tests say what we rely on, so that an upgrade that changes it fails here.
import { writeSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { pollDescriptor } from '../../native/poll.js';
import { openPipe, runScript, turns } from '../support.js';

const READ = { readable: true, writable: false };
const WRITE = { readable: false, writable: true };

function record(fd, interest) {
  const seen = [];
  const poll = pollDescriptor(fd, interest, (readiness) => seen.push(readiness));
  onTestFinished(() => poll.close());
  return { seen, poll };
}

test('readiness is reported on every turn of the loop while it lasts, until the poll is closed', async () => {
  const { reader, writer } = openPipe();
  const { seen, poll } = record(reader, READ);
  await turns();
  expect(seen).toEqual([]);
  writeSync(writer, 'x');
  await turns();
  expect(seen.splice(0).slice(0, 5)).toEqual(Array(5).fill({ ...READ, hangUp: false }));
  poll.close();
  await turns();
  expect(seen).toEqual([]);
});

test('a full pipe is not writable', async () => {
  const { writer } = openPipe();
  const { seen } = record(writer, WRITE);
  await turns();
  expect(seen.splice(0)[0]).toEqual({ ...WRITE, hangUp: false });
  writeSync(writer, Buffer.alloc(2 ** 21));
  await turns();
  expect(seen).toEqual([]);
});

test.each([
  ['reader', 'writer', READ],
  ['writer', 'reader', WRITE],
])('a %s hears that the %s has gone', async (ours, theirs, interest) => {
  const pipe = openPipe();
  pipe.close(pipe[theirs]);
  const { seen } = record(pipe[ours], interest);
  await turns();
  expect(seen[0].hangUp).toBe(true);
});

// Standard input is a socket that stays open and silent. It is always writable.
test.each([
  [
    'waits for a descriptor',
    `const poll = watch(READ); later(() => (console.log('waited'), poll.close()))`,
    'waited\n',
  ],
  ['does not wait once told not to', `watch(READ).setKeepAlive(false)`, ''],
  ['ends well with a descriptor still ready', `watch(WRITE).setKeepAlive(false)`, ''],
  ['survives process.exit with a descriptor ready', `watch(WRITE); later(() => process.exit())`, ''],
  ['survives a watch begun while exiting', `process.on('exit', () => watch(WRITE))`, ''],
  ['survives calls after close', `const poll = watch(READ); poll.close(); poll.close(); poll.setKeepAlive(true)`, ''],
  ['survives a close from the callback', `const poll = watch(WRITE, () => poll.close())`, ''],
  ['survives a descriptor closed under the watch', `const poll = watch(WRITE); closeSync(0); later(poll.close)`, ''],
  [
    'keeps a watch that nothing refers to',
    `watch(WRITE, () => (console.log('ready'), process.exit())); gc()`,
    'ready\n',
  ],
])('the process %s', async (_what, code, output) => {
  const printed = await runScript(`
    import { closeSync } from 'node:fs';
    import { pollDescriptor } from './dist/native/poll.js';
    const [READ, WRITE] = ${JSON.stringify([READ, WRITE])};
    const watch = (interest, onReady = () => {}) => pollDescriptor(0, interest, onReady);
    const later = (action) => setTimeout(action, 30).unref();
    ${code}`);
  expect(printed).toBe(output);
});
