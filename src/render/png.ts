import type { PixelBuffer } from '../../core/pixels.js';
import { skia, withCanvas } from './skia.js';

/** `pixels` must be opaque, with no padding between rows. */
export function encodePng({ data, width, height }: PixelBuffer): Buffer {
  return withCanvas({ width, height }, (context) => {
    context.putImageData(new (skia().ImageData)(data, width, height, { colorType: 'bgra' }), 0, 0);
    return context.canvas.toBufferSync('png');
  });
}
