// The decoder's process. It answers one request at a time, and ends when its parent lets go of it.
import { toMullionError } from '../../../core/errors.js';
import { openImage } from './open.js';
import type { OpenImage, Reply, Request } from './protocol.js';

// An open image may hold all of its pixels.
const KEPT_BYTES = 128_000_000;
const KEPT_IMAGES = 256;

/** The least recently used comes first. */
const kept = new Map<string, OpenImage>();

async function answer({ id, bytes, draw, ...limits }: Request): Promise<Reply> {
  const image = kept.get(id) ?? (bytes && (await openImage(bytes, limits)));
  if (!image) return { type: 'unknown' };
  kept.delete(id);
  makeRoomFor(image.cost);
  kept.set(id, image);
  return { type: 'decoded', info: image.info, pixels: draw && image.draw(draw, draw.frame) };
}

function makeRoomFor(cost: number): void {
  let total = [...kept.values()].reduce((sum, entry) => sum + entry.cost, cost);
  for (const [id, entry] of kept) {
    if (total <= KEPT_BYTES && kept.size < KEPT_IMAGES) return;
    entry.close();
    kept.delete(id);
    total -= entry.cost;
  }
}

process.on('message', async (request: Request) => {
  let reply: Reply;
  try {
    reply = await answer(request);
  } catch (error) {
    const { code, message } = toMullionError(error, 'damaged');
    reply = { type: 'failed', code, message };
  }
  process.send!(reply);
});
