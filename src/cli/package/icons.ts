import { readFile } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { messageOf, MullionError } from '../../../core/errors.js';
import { libraryFor } from '../../images/library.js';
import { assetRules } from '../../images/policy.js';
import { withCanvas } from '../../render/skia.js';
import type { AppDescription } from './description.js';

const SIZES = [32, 48, 64, 128, 256];

/** The files of the hicolor theme, by their paths in it. */
export async function renderIcons({ id, icon }: AppDescription): Promise<Map<string, Buffer>> {
  try {
    return await drawIcons(id, await readFile(icon));
  } catch (cause) {
    const reason = messageOf(cause).replace('Cannot show the image data: ', '');
    throw new MullionError('invalid-argument', `Cannot read the icon ${icon}: ${reason}`, { cause });
  }
}

async function drawIcons(id: string, source: Buffer): Promise<Map<string, Buffer>> {
  const library = libraryFor(assetRules());
  const { signal } = new AbortController();
  const asset = await library.load(source, signal);
  const files = new Map<string, Buffer>();
  if (asset.vector) files.set(`scalable/apps/${id}.svg`, source[0] === 0x1f ? gunzipSync(source) : source);
  for (const size of SIZES) {
    const scale = size / Math.max(asset.width, asset.height);
    const width = Math.max(1, Math.round(asset.width * scale));
    const height = Math.max(1, Math.round(asset.height * scale));
    const bitmap = await library.bitmap(asset, { width, height }, 0, signal);
    const png = withCanvas({ width: size, height: size }, (context) => {
      context.putImageData(bitmap, Math.floor((size - width) / 2), Math.floor((size - height) / 2));
      return context.canvas.toBufferSync('png');
    });
    files.set(`${size}x${size}/apps/${id}.png`, png);
  }
  return files;
}
