import { expect, test } from 'vitest';
import { Dispatcher } from '../../core/dispatcher.js';
import { Emitter } from '../../core/emitter.js';
import { turns } from '../support.js';

function setUp() {
  const seen = [];
  return { seen, emitter: new Emitter(new Dispatcher({ onError: (error) => seen.push(`sink ${error}`) })) };
}

test('listeners run in order, and one that fails stops no other', async () => {
  const { seen, emitter } = setUp();
  emitter.on('a', () => Promise.reject('rejected'));
  emitter.on('a', (value) => {
    throw value;
  });
  emitter.on('a', (value) => seen.push(value));
  emitter.on('b', () => seen.push('other event'));
  emitter.emit('a', 1);
  await turns(1);
  expect(seen).toEqual(['sink 1', 1, 'sink rejected']);
});

test('during an event, a removed listener is skipped and an added one waits for the next', () => {
  const { seen, emitter } = setUp();
  const stopFirst = emitter.on('a', () => {
    stopFirst();
    stopSecond();
    emitter.on('a', (value) => seen.push(value));
  });
  const stopSecond = emitter.on('a', () => seen.push('removed'));
  emitter.emit('a', 1);
  emitter.emit('a', 2);
  expect(seen).toEqual([2]);
});

test('the same function added twice is two subscriptions', () => {
  const { seen, emitter } = setUp();
  const listener = (value) => seen.push(value);
  const stop = emitter.on('a', listener);
  emitter.on('a', listener);
  stop();
  stop();
  emitter.emit('a', 1);
  expect(seen).toEqual([1]);
});
