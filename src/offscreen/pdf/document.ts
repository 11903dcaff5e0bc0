import { rectOfSize, type LogicalRect, type LogicalSize } from '../../../core/geometry.js';
import type { Stage } from '../../app/stage.js';
import type { TextOp } from '../../render/display-list.js';
import { drawText } from '../../render/draw-text.js';
import { skia, type Context } from '../../render/skia.js';
import { clipTo, drawVector, drawVectorOp } from '../../render/vector.js';
import type { ViewNode } from '../../views/base/node.js';
import { insetsOf } from '../../views/base/placement.js';
import { demand, oneOf } from '../../views/base/props.js';
import type { View } from '../../views/base/view.js';
import type { PaperName, PdfOptions } from '../contract.js';
import { checkOptions, Studio } from '../studio.js';
import { finishPdf } from './finish.js';
import { GlyphTexts } from './glyph-texts.js';
import { paginate } from './pagination.js';

const POINTS_PER_PIXEL = 72 / 96;
/** In points. */
const PAPERS: Record<PaperName, readonly [number, number]> = {
  A3: [842, 1191],
  A4: [595, 842],
  A5: [420, 595],
  Letter: [612, 792],
  Legal: [612, 1008],
};
/** The 200 inches that PDF allows. */
const LONGEST_SIDE = 19_200;
const MAX_PAGES = 5000;
// Text is placed on a pixel grid. Paper has none, so it gets one this much finer.
const TEXT_GRID = 16;

export async function renderPdf(views: View | readonly View[], options: PdfOptions): Promise<Uint8Array> {
  checkOptions(options);
  const sections = [views].flat();
  const { footer, title, scale = 3, background = 'field' } = options;
  demand(sections.length > 0, 'A PDF needs at least one view', views);
  demand(footer === undefined || typeof footer === 'function', 'A footer must be a function that makes a view', footer);
  demand(title === undefined || typeof title === 'string', 'A title must be a string', title);
  const [paper, margin] = [paperOf(options), insetsOf(options.margin ?? 48)];
  const width = Math.floor(paper.width - margin.start - margin.end);
  const height = Math.floor(paper.height - margin.top - margin.bottom);
  demand(width >= 1 && height >= 1, 'The margins must leave some of the paper', options.margin ?? 48);

  return Studio.use(options, scale, async (studio) => {
    const { root } = studio.window.stage;
    const [left, paperColor] = [root.rtl ? margin.end : margin.start, root.resolveColor(background)];
    const flowing = ({ box }: ViewNode): LogicalSize => {
      const needed = box.measure(width).height;
      demand(needed <= MAX_PAGES * height, `A view must fit on ${MAX_PAGES} pages`, Math.ceil(needed / height));
      return { width, height: Math.max(height, needed) };
    };
    const stages = sections.map((view) => studio.stage(view, flowing));
    await studio.settle();
    const pageCount = stages.reduce((count, stage) => count + pagesOf(stage, height).length, 0);
    const natural = ({ box }: ViewNode): LogicalSize => ({ width, height: box.measure(width).height });
    const footers =
      footer && Array.from({ length: pageCount }, (_, index) => studio.stage(footer(index + 1, pageCount), natural));
    await studio.settle();

    const texts = new GlyphTexts();
    const canvas = new (skia().Canvas)(paper.width * POINTS_PER_PIXEL, paper.height * POINTS_PER_PIXEL, { gpu: false });
    try {
      // Every page is recorded before anything is awaited, so a signal that changes meanwhile cannot tear the document.
      stages
        .flatMap((stage) => pagesOf(stage, height))
        .forEach((page, index) => {
          const context = canvas.newPage();
          context.scale(POINTS_PER_PIXEL, POINTS_PER_PIXEL);
          context.fillStyle = paperColor;
          context.fillRect(0, 0, paper.width, paper.height);
          drawPart(context, page, left, margin.top, texts);
          const foot = footers?.[index];
          if (!foot) return;
          const area = rectOfSize(foot.root.size);
          const top = paper.height - (margin.bottom + area.height) / 2;
          drawPart(context, { stage: foot, area, holds: () => true }, left, Math.round(top), texts);
        });
      return finishPdf(await canvas.toBuffer('pdf'), texts, { title, locale: studio.window.locale });
    } finally {
      canvas.dispose();
    }
  });
}

interface Part {
  readonly stage: Stage;
  readonly area: LogicalRect;
  /** Text that is merely clipped away would still be found by a search, so each run is drawn on one page only. */
  holds(op: TextOp): boolean;
}

function pagesOf(stage: Stage, pageHeight: number): Part[] {
  const { picture, size } = stage.root;
  const { pages, baselines } = paginate(picture.layer, rectOfSize(size), pageHeight);
  return pages.map(({ top, bottom }) => ({
    stage,
    area: { x: 0, y: top, width: size.width, height: bottom - top },
    holds: (op) => baselines.has(op) && top <= baselines.get(op)! && baselines.get(op)! < bottom,
  }));
}

function drawPart(context: Context, { stage, area, holds }: Part, x: number, y: number, texts: GlyphTexts): void {
  context.save();
  context.translate(x, y - area.y);
  // Shadows and swashes may reach into the margins at the sides.
  context.beginPath();
  context.rect(-LONGEST_SIDE, area.y, 3 * LONGEST_SIDE, area.height);
  context.clip();
  drawVector(context, stage.root.picture.layer, area, (_, op) => {
    if (op.kind !== 'text') return drawVectorOp(context, op);
    if (!holds(op)) return;
    texts.record(op.run);
    context.save();
    if (op.clip) clipTo(context, op.clip, 0);
    context.scale(1 / TEXT_GRID, 1 / TEXT_GRID);
    drawText(context, op, { x: 0, y: 0 }, TEXT_GRID);
    context.restore();
  });
  context.restore();
}

function paperOf({ paper = 'A4', landscape }: PdfOptions): LogicalSize {
  const [width, height] =
    typeof paper === 'object' && paper
      ? [paper.width, paper.height]
      : PAPERS[oneOf(paper, Object.keys(PAPERS) as PaperName[], 'A paper')].map((points) => points / POINTS_PER_PIXEL);
  const isSide = (side: unknown): side is number => typeof side === 'number' && side >= 4 && side <= LONGEST_SIDE;
  demand(isSide(width) && isSide(height), `A paper's sides must be from 4 to ${LONGEST_SIDE} pixels`, paper);
  return landscape ? { width: height, height: width } : { width, height };
}
