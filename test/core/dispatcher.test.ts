import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { FakeClock } from '../../core/clock.js';
import { Dispatcher, Priority } from '../../core/dispatcher.js';
import { block, mullionError, runScript, turns } from '../support.js';

let clock, dispatcher, errors, ran;
beforeEach(() => {
  [clock, errors, ran] = [new FakeClock(), [], []];
  dispatcher = new Dispatcher({ clock, onError: (error) => errors.push(error) });
});

const note = (name) => () => ran.push(name);
const addAt = (name, callback = note(name), options = {}) =>
  dispatcher.addIdle(callback, { priority: Priority[name], ...options });

async function advanceTo(time) {
  while (clock.stepToward(time)) await turns(2);
}

describe('priorities', () => {
  test('input runs before layout, paint and idle, and nothing runs inside the call', async () => {
    dispatcher.addIdle(note('idle'));
    for (const name of ['paint', 'default', 'layout', 'input']) addAt(name);
    expect([ran, dispatcher.busy]).toEqual([[], true]);
    await turns();
    expect([ran, dispatcher.busy]).toEqual([['input', 'default', 'layout', 'paint', 'idle'], false]);
  });

  test('equals run oldest first, and repeating ones take turns', async () => {
    const sources = ['a', 'b', 'c'].map((name) => addAt('idle', note(name), { repeat: true }));
    await turns(2);
    for (const source of sources) source.remove();
    expect(ran.join('')).toBe('abcabc');
  });

  test('input that arrives during layout, even through a promise, overtakes the paint', async () => {
    addAt('paint');
    addAt('layout', async () => {
      await Promise.resolve();
      addAt('input');
    });
    await turns();
    expect(ran).toEqual(['input', 'paint']);
  });

  test('endless input is still laid out and then painted, and keeps most of the turns', async () => {
    let dirty = false;
    const paint = () => {
      ran.push('paint');
      dirty = false;
    };
    const input = () => {
      ran.push('input');
      if (!dirty) {
        addAt('paint', paint);
        addAt('layout');
      }
      dirty = true;
    };
    const flood = addAt('input', input, { repeat: true });
    await turns(200);
    flood.remove();
    expect(`${ran.join(' ')} `).toMatch(/^((input ){20,}layout paint ){4}/);
  });

  test("a source that is always ready starves neither an idle one nor Node's timers", async () => {
    const flood = addAt('input', () => {}, { repeat: true });
    onTestFinished(() => flood.remove());
    const idle = new Promise((resolve) => dispatcher.addIdle(() => resolve('idle')));
    expect(await Promise.all([idle, sleep(5, 'timer')])).toEqual(['idle', 'timer']);
  });

  test('a priority that is no number is refused', () => {
    expect(() => dispatcher.addIdle(note('x'), { priority: NaN })).toThrow(mullionError('invalid-argument', /NaN/));
    expect(dispatcher.busy).toBe(false);
  });
});

describe('removal', () => {
  test('a source removed by an earlier one of the same turn does not run', async () => {
    dispatcher.addIdle(() => second.remove());
    const second = dispatcher.addIdle(note('second'));
    dispatcher.addIdle(note('third'));
    await turns();
    expect(ran).toEqual(['third']);
  });

  test.each([
    ['idle source', (callback) => dispatcher.addIdle(callback, { repeat: true })],
    ['timeout', (callback) => dispatcher.addTimeout(10, callback, { repeat: true })],
  ])('a repeating %s may remove itself', async (_kind, add) => {
    const source = add(() => ran.push('run') === 3 && source.remove());
    await advanceTo(100);
    await turns();
    source.remove();
    expect([ran.length, clock.pendingTimers, dispatcher.busy]).toEqual([3, 0, false]);
  });

  test('a timeout that is due but has not run can still be removed', async () => {
    const source = dispatcher.addTimeout(10, note('timeout'));
    clock.stepToward(10);
    source.remove();
    await turns();
    expect(ran).toEqual([]);
  });
});

describe('timeouts', () => {
  test('each runs when its time comes', async () => {
    dispatcher.addTimeout(25, () => ran.push(`once ${dispatcher.now()}`));
    dispatcher.addTimeout(10, () => ran.push(dispatcher.now()), { repeat: true });
    await advanceTo(39);
    expect(ran).toEqual([10, 20, 'once 25', 30]);
  });

  test('one that falls behind does not catch up', async () => {
    dispatcher.addTimeout(10, note('tick'), { repeat: true });
    while (clock.stepToward(1000));
    await turns();
    expect(ran).toEqual(['tick']);
  });

  test('on real time, those due together run by priority', async () => {
    const real = new Dispatcher();
    real.addTimeout(1, note('paint'), { priority: Priority.paint });
    real.addTimeout(1, note('input'), { priority: Priority.input });
    block(10);
    await expect.poll(() => ran).toEqual(['input', 'paint']);
  });

  test.each([-1, NaN, Infinity, 2 ** 31, '5', null])('a delay of %o is refused', (delay) => {
    expect(() => dispatcher.addTimeout(delay, note('x'))).toThrow(mullionError('invalid-argument', /from 0 to/));
  });
});

describe('inboxes', () => {
  test('messages from several workers arrive on this thread, in order', async () => {
    const source = `const { port } = require('node:worker_threads').workerData;
      for (let number = 0; number < 500; number++) port.postMessage(number);`;
    const received = [[], [], []];
    const workers = received.map((list) => {
      const { port } = dispatcher.addInbox((number) => list.push(number));
      return once(new Worker(source, { eval: true, workerData: { port }, transferList: [port] }), 'exit');
    });
    await Promise.all(workers);
    await expect.poll(() => received).toEqual(received.map(() => [...Array(500).keys()]));
  });

  test('a message that throws loses no later one, and none arrives after removal', async () => {
    const inbox = dispatcher.addInbox((message) => {
      ran.push(message);
      if (message === 'throw') throw new Error('bad message');
      if (message === 'remove') inbox.remove();
    });
    for (const message of ['throw', 'remove', 'late']) inbox.port.postMessage(message);
    await once(inbox.port, 'close');
    await turns();
    expect([ran, errors]).toEqual([['throw', 'remove'], [new Error('bad message')]]);
  });
});

describe('the error sink', () => {
  test('gets what sources throw or reject with, and the others keep running', async () => {
    dispatcher.addIdle(() => JSON.parse('{'));
    dispatcher.addIdle(() => Promise.reject('rejected'));
    dispatcher.addIdle(note('after'));
    await turns();
    dispatcher.addTimeout(10, () => Promise.reject('again'), { repeat: true });
    await advanceTo(20);
    expect([ran, errors]).toEqual([['after'], [expect.any(SyntaxError), 'rejected', 'again', 'again']]);
  });

  test('one that throws is printed with the error it was given', () => {
    const print = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => print.mockRestore());
    new Dispatcher({ onError: () => JSON.parse('{') }).reportError('original');
    expect(print.mock.calls[0][0].errors).toEqual(['original', expect.any(SyntaxError)]);
  });
});

test.each([
  ['waits for a timeout', `dispatcher.addTimeout(30, say)`, 'ran\n'],
  ['waits for an idle source', `dispatcher.addIdle(say)`, 'ran\n'],
  ['does not wait for a removed timeout', `dispatcher.addTimeout(1e6, say).remove()`, ''],
  ['does not wait for keepAlive: false', `dispatcher.addTimeout(1e6, say, { keepAlive: false })`, ''],
  ['does not wait for a removed inbox', `dispatcher.addInbox(say).remove()`, ''],
  ['survives an error, and prints it', `dispatcher.addIdle(() => { throw 'oops' })`, 'oops\n'],
  [
    "waits for a worker's message, and ends with the worker",
    `const { port } = dispatcher.addInbox(say);
     const source = "import('node:worker_threads').then(({ workerData }) => workerData.postMessage(1))";
     new Worker(source, { eval: true, workerData: port, transferList: [port] }).unref()`,
    'ran\n',
  ],
])('the process %s', async (_what, code, output) => {
  const printed = await runScript(`
    import { Worker } from 'node:worker_threads';
    import { Dispatcher } from 'mullion/platform';
    const [dispatcher, say] = [new Dispatcher(), () => console.log('ran')];
    ${code}`);
  expect(printed).toBe(output);
});
