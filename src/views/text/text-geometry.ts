import type { TextAttributes, TextGeometry } from '../../../a11y/node.js';
import { translate, union, type LogicalPoint } from '../../../core/geometry.js';
import { formatColor, parseColor } from '../../render/css-color.js';
import type { Font } from '../../text/font.js';
import type { TextLayout } from '../../text/text-layout.js';
import type { Color } from '../../theme/theme.js';
import { fromWindow, toWindow } from '../base/coordinates.js';
import type { ViewNode } from '../base/node.js';

/** For text that `view` draws with its corner at `origin`. */
export function textGeometry(view: ViewNode, layout: TextLayout, origin: LogicalPoint): TextGeometry {
  return {
    lineAt(offset) {
      const line = layout.lineOf({ offset, upstream: false });
      const isLast = line.index === layout.lineCount - 1;
      return { start: line.start, end: isLast ? layout.source.text.length : layout.line(line.index + 1).start };
    },
    boundsOf(range) {
      // Text that an ellipsis hides has no rectangle.
      const [first = layout.caretAt({ offset: range.start, upstream: false }), ...rest] = layout.rectsOf(range);
      return toWindow(view, translate(rest.reduce(union, first), origin.x, origin.y));
    },
    offsetAt(point) {
      const { x, y } = fromWindow(view, point);
      return layout.offsetUnder({ x: x - origin.x, y: y - origin.y });
    },
  };
}

export function textAttributes(view: ViewNode): TextAttributes {
  return { ...fontAttributes(view.font), color: hexColor(view, view.color) };
}

export function fontAttributes({ family, size, weight, italic, language }: Font): TextAttributes {
  return {
    fontFamily: family.split(',')[0],
    fontSize: size,
    fontWeight: weight,
    italic,
    ...(language && { language }),
  };
}

export function hexColor(view: ViewNode, color: Color): string {
  const [red, green, blue] = parseColor(view.resolveColor(color));
  return formatColor([red, green, blue, 1]);
}
