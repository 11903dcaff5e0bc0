import { test } from 'vitest';
import { useGalleryAtRandom } from './random-user.js';

test.each([
  ['headless', 500],
  ['x11', 150],
  ['wayland', 150],
])('the gallery on %s bears %i random events while pyatspi reads it', { timeout: 300_000 }, async (backend, events) => {
  await useGalleryAtRandom(backend, events);
});
