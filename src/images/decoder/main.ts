// The decoder's process. It answers one request at a time, and ends when its parent lets go of it.
import { toMullionError } from '../../../core/errors.js';
import { openImage, type OpenImage } from './open.js';
import type { Reply, Request } from './protocol.js';

// An open image may hold all of its pixels.
const KEPT_BYTES = 128_000_000;
const KEPT_IMAGES = 256;

/** The least recently used comes first. */
const kept = new Map<string, { readonly image: OpenImage; readonly cost: number }>();

function answer({ id, bytes, maxPixels, draw }: Request): Reply {
  const entry = kept.get(id) ?? (bytes && admit(bytes, maxPixels));
  if (!entry) return { type: 'unknown' };
  kept.delete(id);
  makeRoomFor(entry.cost);
  kept.set(id, entry);
  return { type: 'decoded', info: entry.image.info, pixels: draw && entry.image.draw(draw, draw.frame) };
}

function admit(bytes: Uint8Array, maxPixels: number): { image: OpenImage; cost: number } {
  const image = openImage(bytes, maxPixels);
  return { image, cost: bytes.length + 4 * image.info.width * image.info.height };
}

function makeRoomFor(cost: number): void {
  let total = [...kept.values()].reduce((sum, entry) => sum + entry.cost, cost);
  for (const [id, entry] of kept) {
    if (total <= KEPT_BYTES && kept.size < KEPT_IMAGES) return;
    entry.image.close();
    kept.delete(id);
    total -= entry.cost;
  }
}

process.on('message', (request: Request) => {
  let reply: Reply;
  try {
    reply = answer(request);
  } catch (error) {
    const { code, message } = toMullionError(error, 'damaged');
    reply = { type: 'failed', code, message };
  }
  process.send!(reply);
});
