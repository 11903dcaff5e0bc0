import type { TextLayout } from '../../text/text-layout.js';
import { ViewNode } from '../base/node.js';
import type { View } from '../base/view.js';
import { iconPath, type IconName } from './icon.js';

const PADDING = 8;
const GAP = 6;
const NARROWEST_TEXT = 48;

/** Takes the place of a picture that is missing: a sign, and as much of the text as there is room for. */
export function standIn(sign: IconName, text: () => string = () => ''): View {
  function layOut(view: ViewNode, width: number, height: number): TextLayout | undefined {
    const room = width - 2 * PADDING - view.scaled(16) - GAP;
    const maxLines = Math.min(4, Math.floor(height / view.layOutText('x').height));
    return text() && room >= NARROWEST_TEXT && maxLines > 0 ? view.layOutText(text(), room, { maxLines }) : undefined;
  }

  return new ViewNode(
    {},
    {
      style: () => ({ background: 'hover' }),
      measure(room, view) {
        const [side, layout] = [view.scaled(16), layOut(view, room, Infinity)];
        const width = Math.min(room, side + 2 * PADDING + (layout ? GAP + layout.width : 0));
        return { width, height: Math.max(side, layout?.height ?? 0) + 2 * PADDING, minHeight: 0 };
      },
      paint(painter, view) {
        const [{ width, height }, side] = [view.size, view.scaled(16)];
        const layout = layOut(view, width, height);
        const beside = layout ? GAP + Math.ceil(layout.width) : 0;
        const [x, y] = [Math.floor((width - side - beside) / 2), Math.floor((height - side) / 2)];
        painter.icon(iconPath(sign), { x: view.rtl ? x + beside : x, y, width: side, height: side }, 'textMuted');
        if (!layout) return;
        const origin = { x: view.rtl ? x : x + side + GAP, y: Math.floor((height - layout.height) / 2) };
        painter.text(layout.aligned(view.rtl ? 'right' : 'left', layout.width), origin, 'textMuted');
      },
    },
  );
}
