import type { PixelBuffer } from '../../core/pixels.js';
import { skia } from '../render/skia.js';
import type { View } from '../views/base/view.js';
import type { RenderedPixels, RenderOptions } from './contract.js';
import { withPicture } from './studio.js';

export async function renderPixels(view: View, options: RenderOptions): Promise<RenderedPixels> {
  return withPicture(view, options, 1, async (stage) => toRgba(stage.snapshot()));
}

export async function renderPng(view: View, options: RenderOptions): Promise<Uint8Array> {
  const { width, height, data } = await renderPixels(view, options);
  const { Canvas, ImageData } = skia();
  const canvas = new Canvas(width, height, { gpu: false });
  try {
    canvas.getContext('2d').putImageData(new ImageData(data as Buffer, width, height), 0, 0);
    return await canvas.toBuffer('png');
  } finally {
    canvas.dispose();
  }
}

function toRgba({ width, height, data }: PixelBuffer): RenderedPixels {
  for (let at = 0; at < data.length; at += 4) {
    const blue = data[at]!;
    const alpha = data[at + 3]!;
    data[at] = data[at + 2]!;
    data[at + 2] = blue;
    if (alpha === 255 || alpha === 0) continue;
    for (let channel = at; channel < at + 3; channel++) {
      data[channel] = Math.min(255, Math.round((data[channel]! * 255) / alpha));
    }
  }
  return { width, height, data };
}
