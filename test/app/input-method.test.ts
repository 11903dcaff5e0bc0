import { expect, onTestFinished, test, vi } from 'vitest';
import { Dispatcher } from '../../core/dispatcher.js';
import { NO_PREEDIT } from '../../core/text-input.js';
import { InputMethod } from '../../src/app/ime/input-method.js';

test('a key that gets no answer is typed, though an empty preedit was cleared meanwhile', async () => {
  const open = (sink) => ({
    name: 'gtk',
    available: true,
    focus() {},
    update() {},
    blur() {},
    close() {},
    filterKey: () => (sink.preedit(NO_PREEDIT), new Promise(() => {})),
  });
  const deliver = vi.fn();
  const method = new InputMethod({ dispatcher: new Dispatcher(), clients: [open], inTurn: (task) => task(), deliver });
  onTestFinished(() => method.close());
  const state = { surrounding: { text: '', caret: 0, anchor: 0 }, caret: { x: 0, y: 0, width: 1, height: 1 } };
  method.setTarget({ describe: () => state });
  await expect.poll(() => method.name).toBe('gtk');
  const key = { type: 'keydown', key: 'b', text: 'b' };
  await method.handleKey(key);
  expect(deliver.mock.calls).toEqual([[key]]);
});
