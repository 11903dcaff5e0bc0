import type { LogicalSize, PhysicalSize } from '../../core/geometry.js';
import type { AssetPolicy } from '../images/policy.js';
import type { Color } from '../theme/theme.js';
import type { ThemeChoice } from '../theme/themes.js';
import type { Sides, View } from '../views/base/view.js';

/** What every `renderTo…` function takes in place of an app's settings. */
export interface OffscreenOptions {
  /** Default: `light`, whatever the desktop's is. */
  readonly theme?: ThemeChoice;
  /** Default: the theme's `window`, or its `field` for a PDF. It may be `transparent`. */
  readonly background?: Color;
  /** A BCP 47 tag, for dates, numbers and the direction of layout. Default: the user's. */
  readonly locale?: string;
  /** The policy of an app does not reach here, so give it again. */
  readonly assets?: AssetPolicy;
  /** Milliseconds to wait for images, after which their placeholders are drawn. Default: 10,000. */
  readonly timeout?: number;
}

/** The size and the scale of a picture made with no window. */
export interface RenderOptions extends OffscreenOptions {
  /** Logical pixels. Default: what the view asks for. */
  readonly width?: number;
  readonly height?: number;
  /** Physical pixels in one logical pixel. Default: 1. In an SVG it applies only to images, and the default is 2. */
  readonly scale?: number;
}

/** A standard size of page, upright unless `landscape` is set. */
export type PaperName = 'A3' | 'A4' | 'A5' | 'Letter' | 'Legal';

/** Lengths are logical pixels, at 96 to the inch. */
export interface PdfOptions extends OffscreenOptions {
  /** Default: `A4`. */
  readonly paper?: PaperName | LogicalSize;
  /** Swaps the paper's width and height. */
  readonly landscape?: boolean;
  /** Default: 48. */
  readonly margin?: number | Sides;
  /** Makes the view that is centred in each page's bottom margin. Pages count from 1. */
  readonly footer?: (page: number, pageCount: number) => View;
  /** What a PDF viewer calls the document. */
  readonly title?: string;
  /** Pixels of an image in one logical pixel, at most. Default: 3, which is 288 to the inch. */
  readonly scale?: number;
}

/** What `renderToPixels` gives, laid out as a canvas's `ImageData` is. */
export interface RenderedPixels extends PhysicalSize {
  /** Rows from the top, with no gap between them. Each pixel is red, green, blue and alpha, not premultiplied. */
  readonly data: Uint8Array;
}
