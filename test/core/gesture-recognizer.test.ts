import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createBackend } from '../../backends/index.js';
import { GESTURE_NAMES } from '../../core/gestures.js';
import { NO_MODIFIERS } from '../../core/input.js';

async function open() {
  const backend = await createBackend({ backend: 'headless' });
  const window = backend.createWindow({ title: '', size: { width: 500, height: 500 } });
  window.show();
  const seen = [];
  for (const name of GESTURE_NAMES) window.on(name, (event) => seen.push(event));
  const details = (x, y) => ({ position: { x, y }, modifiers: NO_MODIFIERS, time: backend.dispatcher.now() });
  return {
    window,
    seen,
    names: () => seen.map(({ type, phase }) => (phase ? `${type} ${phase}` : type)),
    wait: (milliseconds) => backend.advance(milliseconds),
    touch: (what, x, y, id = 1) => backend.sendTouch(window, { type: `touch${what}`, id, ...details(x, y) }),
    mouse: (what, x, y, button = 'primary') =>
      backend.sendInput(window, { type: `pointer${what}`, ...(/up|down/.test(what) && { button }), ...details(x, y) }),
  };
}

test('taps that follow closely are counted, and each comes once though the finger is the pointer too', async () => {
  const { touch, wait, seen, window } = await open();
  let presses = 0;
  window.on('pointerdown', () => presses++);
  for (const [pause, x] of [0, 100, 100, 450, 100].map((time, index) => [time, index < 4 ? 10 + index : 200])) {
    await wait(pause);
    touch('start', x, 10);
    touch('end', x + 3, 10);
  }
  expect(seen).toMatchObject([1, 2, 3, 1, 1].map((count) => ({ type: 'tap', count, source: 'touch' })));
  expect(presses).toBe(5);
});

test('a long press comes while the finger is down, and is no tap', async () => {
  const { touch, wait, names } = await open();
  touch('start', 10, 10);
  touch('move', 14, 12);
  await wait(499);
  expect(names()).toEqual([]);
  await wait(1);
  expect(names()).toEqual(['longpress']);
  touch('end', 14, 12);
  expect(names()).toEqual(['longpress']);
});

test('only the primary button pans, and a drag that rests before its release is no swipe', async () => {
  const { mouse, wait, seen } = await open();
  for (const button of ['secondary', 'primary']) {
    mouse('down', 100, 100, button);
    for (const x of [105, 150, 220]) await wait(10).then(() => mouse('move', x, 100));
    await wait(600);
    mouse('up', 220, 100, button);
  }
  expect(seen).toMatchObject([
    { phase: 'start', source: 'mouse', origin: { x: 100, y: 100 }, delta: { x: 50, y: 0 } },
    { phase: 'move', translation: { x: 120, y: 0 }, delta: { x: 70, y: 0 }, velocity: { x: 4000, y: 0 } },
    { phase: 'end', velocity: { x: 0, y: 0 } },
  ]);
});

test.each([
  ['left', -1, 0],
  ['right', 1, 0.5],
  ['up', 0.5, -1],
  ['down', 0, 1],
])('a flick %s is a swipe', async (direction, dx, dy) => {
  const { touch, wait, seen } = await open();
  touch('start', 200, 200);
  for (const way of [20, 40, 60]) await wait(20).then(() => touch('move', 200 + dx * way, 200 + dy * way));
  touch('end', 200 + dx * 60, 200 + dy * 60);
  expect(seen.at(-1)).toMatchObject({ type: 'swipe', direction, velocity: { x: dx * 1000, y: dy * 1000 } });
});

test('two fingers give their spread and a turn past half a circle', async () => {
  const { touch, seen } = await open();
  touch('start', 200, 200, 1);
  touch('start', 250, 200, 2);
  touch('move', 200, 300, 2);
  touch('move', 100, 200, 2);
  touch('end', 200, 175, 2);
  const pinches = seen.filter(({ type }) => type === 'pinch');
  expect(pinches.map(({ phase, scale, rotation }) => [phase, scale, rotation])).toEqual([
    ['start', 2, 90],
    ['move', 2, 180],
    ['move', 0.5, 270],
    ['end', 0.5, 270],
  ]);
});

test('a pan does not jump when a finger joins or lifts', async () => {
  const { touch, seen } = await open();
  touch('start', 100, 100, 1);
  touch('move', 120, 100, 1);
  touch('start', 400, 100, 2);
  touch('move', 410, 100, 2);
  touch('end', 120, 100, 1);
  touch('move', 420, 100, 2);
  expect(seen.map(({ translation }) => translation.x)).toEqual([20, 25, 35]);
});

test.each(['hide', 'close'])('%s cancels a pan, and a long press that is due', async (end) => {
  const [panning, pressing] = [await open(), await open()];
  for (const { mouse } of [panning, pressing]) mouse('down', 10, 10);
  panning.mouse('move', 50, 10);
  for (const { window, wait } of [panning, pressing]) {
    window[end]();
    await wait(1000);
  }
  expect([panning.names(), pressing.names()]).toEqual([['pan start', 'pan cancel'], []]);
});

test('whatever the fingers do, each start has one end and the deltas add up', async () => {
  const coordinate = fc.integer({ min: 0, max: 99 });
  const what = fc.constantFrom('start', 'start', 'move', 'move', 'move', 'end', 'cancel');
  const steps = fc.array(fc.tuple(what, coordinate, coordinate, fc.nat(3)), { maxLength: 60, size: 'max' });
  const property = fc.asyncProperty(steps, async (sequence) => {
    const { touch, seen, window } = await open();
    for (const step of sequence) touch(...step);
    window.close();
    for (const name of ['pan', 'pinch']) {
      const phases = seen.filter(({ type }) => type === name).map(({ phase }) => phase[0]);
      expect(phases.join('')).toMatch(/^(sm*[ec])*$/);
    }
    let sum = 0;
    for (const { phase, delta, translation } of seen.filter(({ type }) => type === 'pan')) {
      sum = (phase === 'start' ? 0 : sum) + delta.x;
      expect(sum).toBeCloseTo(translation.x);
    }
  });
  await fc.assert(property, { seed: 3, numRuns: 100 });
});
