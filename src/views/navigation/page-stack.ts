import { computed, signal, type ReadonlySignal } from '@preact/signals-core';
import { columnLayout } from '../../layout/linear.js';
import { fillingLayout } from '../../layout/overlay.js';
import { showing } from '../base/fragments.js';
import { animated } from '../base/motion.js';
import { nodeOf, ViewNode } from '../base/node.js';
import { nameProp, type Prop } from '../base/props.js';
import type { View, ViewProps } from '../base/view.js';
import { button } from '../controls/button.js';
import { goingBack, headerBar } from './header-bar.js';

/** One screen of a `pageStack`, and the title above it. */
export interface Page {
  readonly title: Prop<string>;
  readonly content: View;
}

/** For `pageStack`: the page that it starts with. */
export interface PageStackProps extends ViewProps {
  /** The page at the bottom, which cannot be popped. */
  readonly root: Page;
}

/** A view that shows the last page pushed. */
export interface PageStack extends View {
  /** 1 while only the root is there. */
  readonly depth: ReadonlySignal<number>;
  push(page: Page): void;
  /** Says whether there was a page to pop. The focus goes back where it was on the page below. */
  pop(): boolean;
}

interface Entry {
  readonly title: () => string;
  readonly holder: ViewNode;
  focused?: ViewNode;
}

const STACK = columnLayout({});
const SLIDE = 48;

/** Pages on top of one another, under a title and a back button. Those below keep their state. */
export function pageStack(props: PageStackProps): PageStack {
  const entryOf = (page: Page): Entry => {
    const title = nameProp({ label: page?.title }, 'page');
    const content = nodeOf(page.content, "A page's content");
    return {
      title,
      holder: new ViewNode(
        {},
        { layout: () => fillingLayout, describe: () => ({ role: 'region', name: title() }) },
        content,
      ),
    };
  };
  const entries = signal([entryOf(props?.root)]);
  const depth = computed(() => entries.value.length);
  const top = (): Entry => entries.value.at(-1)!;
  const arrival = animated(depth);

  const show = (next: Entry[]): void => {
    const hadFocus = view.focused;
    entries.value = next;
    view.host?.update();
    if (!hadFocus || !view.host) return;
    const { focus } = view.window;
    void [top().focused, top().holder, view].some((target) => target?.host && focus.moveTo(target, 'program'));
  };
  const push = (page: Page): void => {
    const entry = entryOf(page);
    top().focused = top().holder.focused ? view.window.focus.current : undefined;
    show([...entries.value, entry]);
  };
  const pop = (): boolean => {
    const gone = top();
    if (depth.value === 1) return false;
    show(entries.value.slice(0, -1));
    gone.holder.spliceEntries(0, 1, []);
    return true;
  };

  const slider = new ViewNode(
    {},
    { layout: () => fillingLayout, style: () => ({ translateX: Math.round((depth.value - arrival.value) * SLIDE) }) },
    showing(() => [top().holder]),
  );
  const back = button({
    label: 'Back',
    icon: 'back',
    labelHidden: true,
    kind: 'flat',
    visible: () => depth.value > 1,
    onPress: pop,
  });
  const view: ViewNode = new ViewNode(props, { stretches: true, layout: () => STACK, behaviours: [goingBack(pop)] }, [
    headerBar(back, () => top().title(), undefined),
    new ViewNode(
      { height: 'fill' },
      { stretches: true, layout: () => fillingLayout, style: () => ({ clip: true }) },
      slider,
    ),
  ]);
  return Object.assign(view, { depth, push, pop });
}
