import { expect, test } from 'vitest';
import { useGalleryAtRandom } from './random-user.js';

/** In megabytes, or a count. Caches fill during the first part of a run, and the rest is compared with that. */
const ALLOWED_GROWTH = { heap: 20, resident: 80, descriptors: 4 };

test.each([
  ['headless', 100_000],
  ['x11', 5000],
  ['wayland', 5000],
])(
  'the gallery on %s bears %i random events, and does not grow',
  { timeout: 3 * 3600_000 },
  async (backend, events) => {
    const samples = await useGalleryAtRandom(backend, Number(process.env.EVENTS ?? events));
    expect(samples.at(-1).unseenPages).toBe(0);
    for (const [measure, allowed] of Object.entries(ALLOWED_GROWTH)) {
      const values = samples.map((sample) => sample[measure]);
      // The lowest of each part, since one sample may catch a large window at scale 2.
      expect(Math.min(...values.slice(-3)) - Math.min(...values.slice(2, 5)), measure).toBeLessThanOrEqual(allowed);
    }
  },
);
