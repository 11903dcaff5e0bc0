import { expect, test } from 'vitest';
import { FakeClock } from '../../core/clock.js';

test('a fake clock stops at each timer, earliest first, then oldest first', () => {
  const clock = new FakeClock();
  const fired = [];
  const start = (name, delay) => clock.startTimer(delay, true, () => fired.push(`${name} ${clock.now()}`));
  start('late', 30);
  start('first', 10);
  start('second', 10);
  start('cancelled', 5).cancel();
  while (clock.stepToward(29));
  expect([fired, clock.now(), clock.pendingTimers]).toEqual([['first 10', 'second 10'], 29, 1]);
  expect([clock.stepToward(0), clock.now()]).toEqual([false, 29]);
});

test('a timer of no delay that starts itself again lets the clock move', () => {
  const clock = new FakeClock();
  let count = 0;
  const start = () => count++ < 100 && clock.startTimer(0, true, start);
  start();
  while (clock.stepToward(5));
  expect(count).toBe(6);
});
