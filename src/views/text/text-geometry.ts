import type { TextAttributes, TextGeometry } from '../../../a11y/node.js';
import { translate, union, type LogicalPoint } from '../../../core/geometry.js';
import { formatColor, parseColor } from '../../render/css-color.js';
import type { TextLayout } from '../../text/text-layout.js';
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
    boundsOf: (range) => toWindow(view, translate(layout.rectsOf(range).reduce(union), origin.x, origin.y)),
    offsetAt(point) {
      const { x, y } = fromWindow(view, point);
      return layout.offsetUnder({ x: x - origin.x, y: y - origin.y });
    },
  };
}

export function textAttributes(view: ViewNode): TextAttributes {
  const { family, size, weight, italic } = view.font;
  const [red, green, blue] = parseColor(view.resolveColor(view.color));
  return {
    fontFamily: family.split(',')[0],
    fontSize: size,
    fontWeight: weight,
    italic,
    color: formatColor([red, green, blue, 1]),
  };
}
