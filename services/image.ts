import { crc32, deflateSync } from 'node:zlib';
import { demand, demandName, isRecord } from './validate.js';

/** Rows from the top, as in a canvas's `ImageData`: red, green, blue and alpha, not premultiplied. */
export interface RgbaImage {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array | Uint8ClampedArray;
}

/** A name in the icon theme, the absolute path of an image file, or pixels. */
export type DesktopIcon = string | RgbaImage;

const MAX_SIDE = 2048;

export function demandIcon(icon: unknown, what: string): asserts icon is DesktopIcon | undefined {
  if (icon === undefined) return;
  if (!isRecord(icon)) {
    demandName(icon, what);
    return demand(icon.startsWith('/') || !icon.includes('/'), `${what} is an icon's name or an absolute path.`);
  }
  const { width, height, data } = icon as unknown as RgbaImage;
  demand(
    [width, height].every((side) => Number.isInteger(side) && side >= 1 && side <= MAX_SIDE),
    `${what} needs a width and a height from 1 to ${MAX_SIDE}, not ${width}×${height}.`,
  );
  demand(
    ArrayBuffer.isView(data) && data.byteLength === width * height * 4,
    `${what} needs ${width * height * 4} bytes of "data": four a pixel.`,
  );
}

/** A copy of the pixels. */
export function bytesOf({ data }: RgbaImage): Buffer {
  return Buffer.copyBytesFrom(data);
}

export function encodePng(image: RgbaImage): Buffer {
  const { width, height } = image;
  const word = (value: number): Buffer => Buffer.from([value >>> 24, value >>> 16, value >>> 8, value]);
  const chunk = (type: string, ...parts: Buffer[]): Buffer[] => {
    const content = Buffer.concat([Buffer.from(type), ...parts]);
    return [word(content.length - type.length), content, word(crc32(content))];
  };
  // Each row starts with its filter, which is none.
  const [pixels, stride] = [bytesOf(image), width * 4];
  const rows = Buffer.alloc((stride + 1) * height);
  for (let y = 0; y < height; y++) pixels.copy(rows, y * (stride + 1) + 1, y * stride, (y + 1) * stride);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    ...chunk('IHDR', word(width), word(height), Buffer.from([8 /* bits */, 6 /* RGBA */, 0, 0, 0])),
    ...chunk('IDAT', deflateSync(rows)),
    ...chunk('IEND'),
  ]);
}
