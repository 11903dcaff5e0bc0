import { rowLayout } from '../../layout/linear.js';
import { matchesChord } from '../base/chords.js';
import { ViewNode } from '../base/node.js';
import type { Prop } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import type { Child } from '../base/view.js';
import { heading } from '../text/label.js';

const LINE = rowLayout({ spacing: 6 });

/** The strip above a page. */
export function headerBar(leading: Child, title: Prop<string>, trailing: Child): ViewNode {
  return new ViewNode(
    { padding: { horizontal: 8, vertical: 7 }, minHeight: 49 },
    {
      stretches: true,
      layout: () => LINE,
      paint: (painter, { size }) =>
        painter.box({ x: 0, y: size.height - 1, width: size.width, height: 1 }, { fill: 'border' }),
    },
    [leading, heading({ text: title, level: 3, width: 'fill', maxLines: 1, padding: { horizontal: 8 } }), trailing],
  );
}

/** Alt+Left, or Alt+Right in a right-to-left language, and the mouse's back button. */
export function goingBack(back: () => boolean): Behaviour {
  return {
    key: (event, view) =>
      event.type === 'keydown' && matchesChord(event, view.rtl ? 'Alt+ArrowRight' : 'Alt+ArrowLeft') && back(),
    pointer: ({ type, button }) => type === 'pointerdown' && button === 'back' && back(),
  };
}
