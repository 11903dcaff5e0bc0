import { distribute, lineUp, naturalLength, type Claim } from './distribute.js';
import {
  fitAcross,
  fitDown,
  gapsBetween,
  largest,
  portionOf,
  sum,
  type Alignment,
  type Justify,
  type Layout,
  type LayoutItem,
  type Measured,
} from './layout.js';

export interface LineOptions {
  readonly spacing?: number;
  /** Across the line. */
  readonly align?: Alignment;
  /** Along the line. */
  readonly justify?: Justify;
}

export function widthClaim(item: LayoutItem): Claim {
  const { width, maxWidth } = item.placement;
  const min = (): number => item.measure(0).width;
  return { natural: item.measure(Infinity).width, min, max: maxWidth, portion: portionOf(width) };
}

function heightClaim({ placement }: LayoutItem, { height, minHeight }: Measured): Claim {
  return { natural: height, min: () => minHeight, max: placement.maxHeight, portion: portionOf(placement.height) };
}

export function rowLayout({ spacing = 0, align = 'center', justify = 'start' }: LineOptions): Layout {
  return {
    measure(items, maxWidth) {
      const gaps = gapsBetween(items.length, spacing);
      const claims = items.map(widthClaim);
      const natural = naturalLength(claims);
      const widths = distribute(claims, Number.isFinite(maxWidth) ? maxWidth - gaps : natural);
      const sizes = items.map((item, index) => item.measure(widths[index]!));
      return {
        width: Math.min(natural, sum(widths, Number)) + gaps,
        height: largest(sizes, ({ height }) => height),
        minHeight: largest(sizes, ({ minHeight }) => minHeight),
      };
    },
    arrange(items, { width, height }) {
      const widths = distribute(items.map(widthClaim), width - gapsBetween(items.length, spacing));
      return lineUp(widths, width, spacing, justify).map((across, index) => {
        const down = fitDown(items[index]!, across.length, height, align);
        return { x: across.start, y: down.start, width: across.length, height: down.length };
      });
    },
  };
}

export function columnLayout({ spacing = 0, align, justify = 'start' }: LineOptions): Layout {
  return {
    measure(items, maxWidth) {
      const gaps = gapsBetween(items.length, spacing);
      const sizes = items.map((item) => item.measure(maxWidth));
      return {
        width: largest(sizes, ({ width }) => width),
        height: naturalLength(items.map((item, index) => heightClaim(item, sizes[index]!))) + gaps,
        minHeight: sum(sizes, ({ minHeight }) => minHeight) + gaps,
      };
    },
    arrange(items, { width, height }) {
      const across = items.map((item) => fitAcross(item, width, align));
      const claims = items.map((item, index) => heightClaim(item, item.measure(across[index]!.length)));
      const heights = distribute(claims, height - gapsBetween(items.length, spacing));
      return lineUp(heights, height, spacing, justify).map((down, index) => {
        const { start, length } = across[index]!;
        return { x: start, y: down.start, width: length, height: down.length };
      });
    },
  };
}
