import { lightTheme } from '../theme/themes.js';
import { expectThat, restyle, type FontStyle } from './font.js';
import { loadTextEngine } from './text-engine.js';

/** The font defaults to that of the built-in themes. */
export interface MeasureOptions extends FontStyle {
  /** Where lines wrap. For vertical text it limits the height. Default: nowhere. */
  readonly maxWidth?: number;
  readonly maxLines?: number;
  readonly vertical?: boolean;
}

/** One line of a text after wrapping. Lengths are logical pixels. */
export interface MeasuredLine {
  /** UTF-16 offsets, without the line break. */
  readonly start: number;
  readonly end: number;
  readonly width: number;
  /** From the top of the text. */
  readonly baseline: number;
}

/** In logical pixels. `width` and `height` are whole numbers: the size of a label with this text. */
export interface TextMeasure {
  readonly width: number;
  readonly height: number;
  readonly lines: readonly MeasuredLine[];
  /** Whether `maxLines` left some of the text out. */
  readonly truncated: boolean;
}

/** Needs no app and no display. */
export async function measureText(text: string, options: MeasureOptions = {}): Promise<TextMeasure> {
  expectThat(typeof options === 'object' && options !== null, "measureText's options must be an object", options);
  const { maxWidth, maxLines, vertical } = options;
  const font = restyle(
    { family: lightTheme.fontFamily, size: lightTheme.fontSize, weight: 400, italic: false },
    options,
  );
  const { width, height, lines, truncated } = (await loadTextEngine()).layout(text, font, maxWidth, {
    maxLines,
    vertical,
  });
  return {
    width,
    height,
    lines: lines.map((line) => ({
      start: line.start,
      end: line.end,
      width: line.width,
      baseline: line.top + line.baseline,
    })),
    truncated,
  };
}
