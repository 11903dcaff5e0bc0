import { ViewNode } from '../base/node.js';
import { nameProp, read, type Prop } from '../base/props.js';
import type { View, ViewProps } from '../base/view.js';
import { pressable } from '../behaviours/press.js';

/** For `link`: its text, and an address or a handler. */
export interface LinkProps extends ViewProps {
  readonly label: Prop<string>;
  /** Opens in the user's own application for it, unless there is an `onPress`. */
  readonly url?: Prop<string>;
  readonly onPress?: () => unknown;
}

/** Underlined text that opens a URL or calls `onPress`. For one inside a sentence, use `paragraph`. */
export function link(props: LinkProps): View {
  const name = nameProp(props, 'link');
  const follow = ({ window }: ViewNode): unknown => {
    const url = read(props.url);
    return props.onPress ? props.onPress() : url && window.services.launcher.open(url, { parent: window });
  };
  return new ViewNode(props, {
    ...pressable(follow, { keys: ['Enter'] }),
    defaults: { minHeight: 24 },
    style: () => ({ color: 'link', cursor: 'pointer', hover: { color: 'text' } }),
    measure: (maxWidth, view) => view.layOutText(name(), Math.max(maxWidth, 80)),
    paint(painter, view) {
      const { x, y, width, height } = view.inner;
      const text = view.layOutText(name(), Math.max(width, 80)).aligned(view.rtl ? 'right' : 'left', width);
      painter.text(text, { x, y: y + Math.floor((height - text.height) / 2) }, view.color, [
        { start: 0, end: name().length, underline: true },
      ]);
    },
    describe: () => ({ role: 'link', name: name(), url: read(props.url), activatable: true }),
  });
}
