import { BYTES_PER_PIXEL, type PixelBuffer } from '../../core/pixels.js';

const OPAQUE = 255;

/** The value of `_NET_WM_ICON`: each image's width, height and pixels, whose alpha is not premultiplied. */
export function encodeIcon(images: readonly PixelBuffer[]): Buffer {
  return Buffer.concat(images.map(encodeImage));
}

function encodeImage({ width, height, stride, data }: PixelBuffer): Buffer {
  const bytes = Buffer.alloc(8 + width * height * BYTES_PER_PIXEL);
  let to = bytes.writeUInt32LE(height, bytes.writeUInt32LE(width));
  for (let y = 0; y < height; y++) {
    for (let from = y * stride; from < y * stride + width * BYTES_PER_PIXEL; from += BYTES_PER_PIXEL) {
      const alpha = data[from + 3] ?? 0;
      for (let channel = 0; channel < 3; channel++) {
        bytes[to++] = alpha && Math.min(OPAQUE, Math.round(((data[from + channel] ?? 0) * OPAQUE) / alpha));
      }
      bytes[to++] = alpha;
    }
  }
  return bytes;
}
