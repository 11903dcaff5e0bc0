import { expect, onTestFinished, test } from 'vitest';
import { BufferPool } from '../../../backends/wayland/buffer-pool.js';
import { rectOfSize } from '../../../core/geometry.js';

/** No real compositor can be told when to give a buffer back. */
const shm = {
  create_pool: () => ({
    create_buffer: () => ({ listen: (listeners) => ({ ...listeners, destroy() {} }) }),
    destroy() {},
  }),
};

test('a buffer that was held through a spell at a larger size catches up with the last frame', () => {
  const pool = new BufferPool(shm, true, () => {});
  onTestFinished(() => pool.destroy());
  const draw = (side, shade) => {
    const { pixels } = pool.acquire({ width: side, height: side });
    pixels.data.fill(shade);
    return pool.submit([rectOfSize(pixels)]);
  };
  const first = draw(4, 1);
  draw(8, 2);
  draw(4, 3);
  first.release();
  const { pixels, retained } = pool.acquire({ width: 4, height: 4 });
  expect([retained, new Set(pixels.data)]).toEqual([true, new Set([3])]);
});
