import { describe, expect, test } from 'vitest';
import { openImage } from '../../src/images/decoder/open.js';
import { image, renderToPixels } from '../../src/index.js';
import { mullionError } from '../support.js';
import { convert } from './support.js';

const LIMITS = { maxBytes: Infinity, maxPixels: Infinity };
const noise = (output) => convert(`-seed 1 -size 32x32 xc: +noise Random -depth 8 -strip ${output}`);
const JPEG = noise('jpeg:-');
const FILES = {
  PNG: noise('png:-'),
  'interlaced PNG': noise('-interlace PNG png:-'),
  JPEG,
  'progressive JPEG': noise('-interlace JPEG jpeg:-'),
  'JPEG with a thumbnail': Buffer.concat([
    Buffer.of(0xff, 0xd8, 0xff, 0xef, (JPEG.length + 2) >> 8, JPEG.length + 2),
    JPEG,
    JPEG.subarray(2),
  ]),
  GIF: noise('gif:-'),
  'animated GIF': noise('( +clone -flip ) gif:-'),
  WebP: noise('webp:-'),
  'lossless WebP': noise('-define webp:lossless=true webp:-'),
};
const DAMAGED = mullionError('damaged', /truncated/);

describe.each(Object.entries(FILES))('a %s', (_, whole) => {
  test('is refused wherever it is cut', async () => {
    for (let length = 16; length < whole.length - 16; length += 53) {
      await expect(openImage(whole.subarray(0, length), LIMITS), `at ${length}`).rejects.toEqual(DAMAGED);
    }
  });

  test.each([Buffer.alloc(100), Buffer.from('\r\n<!-- served in 3 ms -->'), JPEG.subarray(0, 300)])(
    'may have bytes after its end (%#)',
    async (extra) => {
      expect((await openImage(Buffer.concat([whole, extra]), LIMITS)).info.width).toBe(32);
    },
  );
});

test.each([
  ['PNG', 12],
  ['JPEG', 2],
  ['progressive JPEG', 2],
  ['GIF', 1],
])('a %s that lacks only its end mark is whole', async (kind, length) => {
  expect((await openImage(FILES[kind].subarray(0, -length), LIMITS)).info.width).toBe(32);
});

test.each(['PNG', 'JPEG', 'GIF'])('a %s whose second half was never written is refused', async (kind) => {
  const bytes = Buffer.from(FILES[kind]).fill(0, FILES[kind].length >> 1);
  await expect(openImage(bytes, LIMITS)).rejects.toEqual(DAMAGED);
});

test('a truncated image goes to onError', async () => {
  const errors: unknown[] = [];
  const source = JPEG.subarray(0, -200);
  await renderToPixels(image({ source, description: '', onError: (error) => errors.push(error) }));
  expect(errors).toEqual([DAMAGED]);
});
