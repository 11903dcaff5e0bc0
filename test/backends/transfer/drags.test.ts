import { expect, test, vi } from 'vitest';
import { createBackend } from '../../../backends/index.js';
import { NO_MODIFIERS } from '../../../core/input.js';
import { mullionError } from '../../support.js';

/** A drag from one headless window, which has reached another. */
async function dragOver(drop, modifiers = {}) {
  const errors = [];
  const backend = await createBackend({ backend: 'headless', onError: (error) => errors.push(error) });
  const [from, to] = ['From', 'To'].map((title) => backend.createWindow({ title, size: { width: 99, height: 99 } }));
  from.show();
  to.show();
  const send = (surface, type, more = {}) =>
    backend.sendInput(surface, {
      type,
      position: { x: 5, y: 5 },
      modifiers: { ...NO_MODIFIERS, ...modifiers },
      time: 0,
      ...more,
    });
  const target = { over: ({ actions }) => actions, leave: vi.fn(), drop };
  to.setDropTarget(target);
  send(from, 'pointerdown', { button: 'primary' });
  const result = from.startDrag({ content: { text: 'dragged' }, actions: ['copy', 'move'] });
  send(to, 'pointermove');
  return { from, target, result, errors, send, release: () => send(to, 'pointerup', { button: 'primary' }) };
}

test.each([
  [{}, 'copy'],
  [{ shift: true }, 'move'],
])('with the keys %j a drop is a %s, and its data ends with it', async (modifiers, action) => {
  let kept;
  const { result, release } = await dragOver(
    async ({ data }) => (kept = { data, text: await data.readText() }),
    modifiers,
  );
  release();
  expect(await result).toBe(action);
  expect(kept.text).toBe('dragged');
  await expect(kept.data.readText()).rejects.toEqual(mullionError('invalid-state', /over/));
});

test('a target that throws makes the move fail, so that the source deletes nothing', async () => {
  const failure = new Error('disk full');
  const { result, release, errors } = await dragOver(() => Promise.reject(failure), { shift: true });
  release();
  expect(await result).toBeUndefined();
  expect(errors).toEqual([failure]);
});

test.each([
  ['Escape', ({ send, from }) => send(from, 'keydown', { key: 'Escape' })],
  ['closing its window', ({ from }) => from.close()],
])('%s cancels a drag', async (_, cancel) => {
  const drag = await dragOver(vi.fn());
  cancel(drag);
  drag.release();
  expect(await drag.result).toBeUndefined();
  expect(drag.target.leave).toHaveBeenCalledOnce();
  expect(drag.target.drop).not.toHaveBeenCalled();
});
