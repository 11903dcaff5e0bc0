import { coveringPixels, rectOfSize } from '../../core/geometry.js';
import type { Op } from '../render/display-list.js';
import { drawOffscreen, skia, type Context } from '../render/skia.js';
import { drawVector, drawVectorOp } from '../render/vector.js';
import type { View } from '../views/base/view.js';
import type { RenderOptions } from './contract.js';
import { withPicture } from './studio.js';

export async function renderSvg(view: View, options: RenderOptions): Promise<string> {
  return withPicture(view, options, 2, async ({ root, scale }) => {
    const { width, height } = root.size;
    const canvas = new (skia().Canvas)(width, height, { gpu: false });
    try {
      drawVector(canvas.getContext('2d'), root.picture.layer, rectOfSize(root.size), (context, op) =>
        needsPixels(op) ? drawAsImage(context, op, scale) : drawVectorOp(context, op),
      );
      const svg = (await canvas.toBuffer('svg', { outline: true })).toString();
      // With a view box, the picture scales to whatever size it is given.
      return svg.replace('<svg ', `<svg viewBox="0 0 ${width} ${height}" `);
    } finally {
      canvas.dispose();
    }
  });
}

/** Skia's SVG writer has no outline for a colour glyph, and leaves out blurs. */
function needsPixels(op: Op): boolean {
  return op.kind === 'text' ? op.run.typeface.face.color : isShadow(op);
}

function isShadow(op: Op): boolean {
  return op.kind === 'picture' && typeof op.key === 'string' && op.key.startsWith('shadow ');
}

function drawAsImage(context: Context, op: Op, scale: number): void {
  const area = coveringPixels(op, scale);
  const image = drawOffscreen(area, (own) => {
    own.translate(-area.x, -area.y);
    own.scale(scale, scale);
    drawVectorOp(own, op);
  });
  context.drawImage(image, area.x / scale, area.y / scale, area.width / scale, area.height / scale);
}
