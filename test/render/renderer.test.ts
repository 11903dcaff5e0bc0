import { setImmediate } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { column, label, signal } from '../../src/index.js';
import { Renderer } from '../../src/render/renderer.js';
import { skia } from '../../src/render/skia.js';
import { show } from '../views/harness.js';

async function frames(renderer, count, milliseconds) {
  for (let frame = 0; frame < count; frame++) renderer.record(milliseconds, 1e6);
  await setImmediate();
  return renderer.name;
}

describe('the choice of renderer', () => {
  test('auto does not look for a GPU until heavy frames come in a run', async () => {
    const probe = vi.fn(async () => true);
    const renderer = new Renderer('auto', probe);
    for (const [count, milliseconds] of [
      [100, 2],
      [29, 30],
      [1, 2],
      [29, 30],
    ])
      await frames(renderer, count, milliseconds);
    expect([probe.mock.calls.length, await frames(renderer, 1, 30)]).toEqual([0, 'gpu']);
  });

  test.each([
    [10, 'gpu'],
    [29, 'cpu'],
  ])('auto, at %d ms on the GPU against 30, settles on the %s for good', async (milliseconds, name) => {
    const probe = vi.fn(async () => true);
    const renderer = new Renderer('auto', probe);
    await frames(renderer, 30, 30);
    await frames(renderer, 3, 200);
    expect([await frames(renderer, 9, milliseconds), await frames(renderer, 100, 50), probe.mock.calls.length]).toEqual(
      [name, name, 1],
    );
  });

  test.each([
    ['cpu', true, 'cpu'],
    ['gpu', true, 'gpu'],
    ['gpu', false, 'cpu'],
    ['auto', false, 'cpu'],
  ])('%s, with a GPU: %s, is the %s', async (wanted, present, name) => {
    expect(await frames(new Renderer(wanted, async () => present), 40, 30)).toBe(name);
  });
});

test('a GPU that fails in mid-frame costs no frame, and is not used again', async () => {
  const text = signal('Before');
  const ui = await show(column({}, label({ text })), { width: 100, height: 50, app: { renderer: 'cpu' } });
  const seen = [];
  ui.window.on('frame', ({ renderer, paintedPixels }) => seen.push([renderer, paintedPixels]));
  const name = vi.spyOn(Renderer.prototype, 'name', 'get').mockReturnValueOnce('gpu');
  const read = vi.spyOn(skia().Canvas.prototype, 'toBufferSync').mockImplementationOnce(() => {
    throw new Error('device lost');
  });
  text.value = 'After';
  await ui.advance(20);
  expect([seen, read.mock.calls.length]).toEqual([[['cpu', 5000]], 2]);
  expect(Buffer.compare(ui.output().pixels.data, ui.window.stage.snapshot().data)).toBe(0);
  for (const spy of [name, read]) spy.mockRestore();
});

test('the damage overlay outlines what was painted, and leaves no trace', async () => {
  const color = signal('#000000');
  const ui = await show(column({ padding: 10 }, column({ height: 20, style: () => ({ background: color.value }) })), {
    width: 300,
    height: 100,
  });
  const corner = async (next) => ((color.value = next), await ui.advance(20), ui.colorAt({ x: 10, y: 10 }));
  ui.app.debugDamage.value = true;
  expect([await corner('#111111'), await ui.colorAt({ x: 1, y: 98 })]).toEqual(['#ff00ff', '#000000']);
  ui.app.debugDamage.value = false;
  expect([await corner('#222222'), await ui.colorAt({ x: 1, y: 98 })]).toEqual(['#222222', '#f7f7f8']);
});
