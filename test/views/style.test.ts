import { expect, test } from 'vitest';
import { animated, button, column, label, overlay, signal } from '../../src/index.js';
import { appearance, show } from './harness.js';

const SIZE = { width: 200, height: 200 };
const square = (style, children?) => overlay({ width: 100, height: 100, style }, children);

test('styles compose, and variants follow the pointer, the focus and disabling', async () => {
  const disabled = signal(false);
  const base = {
    background: '#111111',
    hover: { background: '#222222' },
    pressed: { background: '#333333' },
    disabled: { background: '#555555' },
  };
  const inner = button({ label: 'In' });
  const ui = await show(
    column({ disabled }, [
      button({ label: 'Out' }),
      square([base, false, { background: '#000000', focus: { background: '#444444' } }], inner),
    ]),
    SIZE,
  );
  const [point, seen] = [{ x: 90, y: 120 }, []];
  const steps = [
    () => {},
    () => ui.hover(point),
    () => ui.pointer('pointerdown', point, { button: 'primary' }),
    () => (ui.pointer('pointerup', point, { button: 'primary' }), inner.focus()),
    () => (disabled.value = true),
  ];
  for (const step of steps) {
    step();
    await ui.advance(20);
    seen.push(await ui.colorAt(point));
  }
  expect(seen).toEqual(['#000000', '#222222', '#333333', '#444444', '#555555']);
});

test('opacity, clipping, radius, borders and gradients show', async () => {
  const spill = overlay({ width: 150, height: 20, style: { background: '#0000ff' } });
  const ui = await show(
    column({ style: { background: '#ffffff' } }, [
      square({ background: '#000000', opacity: 0.5, clip: true, radius: 30 }, column({ padding: { top: 40 } }, spill)),
      square({
        background: { colors: ['#ff0000', '#ff0000', '#00ff00', '#00ff00'] },
        border: '#0000ff',
        borderWidth: 3,
      }),
    ]),
    SIZE,
  );
  expect(await ui.colorAt({ x: 50, y: 20 })).toMatch(/^#(7f7f7f|808080)$/);
  const points = [
    [2, 2],
    [120, 50],
    [1, 150],
    [50, 110],
    [50, 190],
  ];
  expect(await Promise.all(points.map(([x, y]) => ui.colorAt({ x, y })))).toEqual([
    '#ffffff',
    '#ffffff',
    '#0000ff',
    '#ff0000',
    '#00ff00',
  ]);
});

test('a moved, turned and scaled view is hit where it is drawn', async () => {
  let presses = 0;
  const bar = button({
    label: 'Bar',
    width: 80,
    height: 20,
    onPress: () => presses++,
    style: { translateX: 60, translateY: 90, rotate: 90, scale: 2, cursor: 'help' },
  });
  const ui = await show(column({}, bar), SIZE);
  expect(Object.values(bar.bounds).map(Math.round)).toEqual([80, 20, 40, 160]);
  for (const point of [
    { x: 10, y: 10 },
    { x: 70, y: 100 },
  ])
    ui.click(point);
  expect(presses).toBe(0);
  ui.click({ x: 100, y: 170 });
  expect([presses, ui.output().cursor]).toEqual([1, 'help']);
});

test('a transition takes its time, and then frames stop', async () => {
  const on = signal(false);
  const view = square(() => ({
    background: on.value ? '#ffffff' : '#000000',
    translateX: on.value ? 100 : 0,
    transition: { duration: 200, easing: 'linear' },
  }));
  const ui = await show(column({}, view), SIZE);
  on.value = true;
  await ui.advance(100);
  expect(view.bounds.x).toBeGreaterThan(35);
  expect(view.bounds.x).toBeLessThan(55);
  expect(await ui.colorAt(view)).toMatch(/^#([5-8].)\1\1$/);
  await ui.advance(150);
  expect([view.bounds.x, await ui.colorAt(view)]).toEqual([100, '#ffffff']);
  expect(ui.app.dispatcher.busy).toBe(false);
  const { frameCount } = ui.output();
  await ui.advance(1000);
  expect(ui.output().frameCount).toBe(frameCount);
});

test.each([
  ['overshoots when loosely damped', 8, true],
  ['does not when critically damped', 20, false],
  ['does not when heavily damped', 40, false],
])('a spring %s, and comes to rest', async (_, damping, overshoots) => {
  const target = signal(0);
  const x = animated(target, { stiffness: 100, damping });
  const ui = await show(
    column(
      {},
      square(() => ({ translateX: x.value })),
    ),
    SIZE,
  );
  target.value = 50;
  const path = [];
  for (let step = 0; step < 80; step++) path.push((await ui.advance(50), x.value));
  expect([path[0] > 0 && path[0] < 25, Math.max(...path) > 50.5, path.at(-1)]).toEqual([true, overshoots, 50]);
});

test('with reduced motion a change is at once', async () => {
  const [look, target] = [appearance(), signal(0)];
  look.reducedMotion.value = true;
  const x = animated(target, 500);
  const view = square(() => ({ translateX: x.value, transition: 500 }));
  await show(column({}, view), { ...SIZE, app: { services: { appearance: look } } });
  target.value = 50;
  expect(view.bounds.x).toBe(50);
});

test('colour, font and theme are inherited', async () => {
  const ui = await show(
    column({}, [
      column({ style: { color: 'danger', fontWeight: 700 } }, label({ text: 'A' })),
      label({ text: 'B', theme: 'dark' }),
    ]),
    SIZE,
  );
  expect(ui.state('label', 'A').text.attributes).toMatchObject({ color: '#c01c28', fontWeight: 700 });
  expect(ui.state('label', 'B').text.attributes).toMatchObject({ color: '#f3f3f5', fontWeight: 400 });
});
