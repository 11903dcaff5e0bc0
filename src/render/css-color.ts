import { LruCache } from '../../core/lru-cache.js';
import { withCanvas } from './skia.js';

const verdicts = new LruCache<boolean>(1024);

/** Whether Skia understands `color`. Given one it does not, it silently goes on with the last colour. */
export function isCssColor(color: string): boolean {
  if (/^#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(color)) return true;
  return verdicts.obtain(color, () =>
    withCanvas({ width: 1, height: 1 }, (context) => {
      const [overBlack, overWhite] = ['black', 'white'].map((last) => {
        context.fillStyle = last;
        context.fillStyle = color;
        return context.fillStyle;
      });
      return overBlack === overWhite;
    }),
  );
}
