import { readFile } from 'node:fs/promises';
import { messageOf, MullionError } from '../../../core/errors.js';
import { skia, withCanvas } from '../../render/skia.js';
import type { AppDescription } from './description.js';

const SIZES = [32, 48, 64, 128, 256];

/** The files of the hicolor theme, by their paths in it. */
export async function renderIcons({ id, icon }: AppDescription): Promise<Map<string, Buffer>> {
  const source = await readFile(icon);
  const image = await skia()
    .loadImage(source)
    .catch((cause: unknown) => {
      throw new MullionError('invalid-argument', `Cannot read the icon ${icon}: ${messageOf(cause)}`, { cause });
    });
  const files = new Map<string, Buffer>(/\.svg$/i.test(icon) ? [[`scalable/apps/${id}.svg`, source]] : []);
  for (const size of SIZES) {
    const scale = size / Math.max(image.width, image.height);
    const [width, height] = [image.width * scale, image.height * scale];
    const png = withCanvas({ width: size, height: size }, (context) => {
      context.imageSmoothingQuality = 'high';
      context.drawImage(image, (size - width) / 2, (size - height) / 2, width, height);
      return context.canvas.toBufferSync('png');
    });
    files.set(`${size}x${size}/apps/${id}.png`, png);
  }
  return files;
}
