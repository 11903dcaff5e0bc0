import { untracked } from '@preact/signals-core';
import { translate } from '../../../core/geometry.js';
import { columnLayout, rowLayout } from '../../layout/linear.js';
import { fillingLayout } from '../../layout/overlay.js';
import { matchesChord } from '../base/chords.js';
import { each, showing } from '../base/fragments.js';
import { nodeOf, ViewNode } from '../base/node.js';
import { bind, checked, demand, nameProp, read, type Prop, type ValueProps } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import type { View, ViewProps } from '../base/view.js';
import { roving } from '../behaviours/roving.js';
import { scrollNode } from '../collections/scroll-view.js';
import { buttonNode } from '../controls/button.js';
import type { Icon } from '../media/icon.js';

/** One page of `tabs`, whose `value` is the `id` of the page that shows. */
export interface Tab {
  readonly id: string;
  readonly label: Prop<string>;
  readonly icon?: Icon;
  readonly disabled?: Prop<boolean>;
  /** Made when the tab is first shown. It keeps its state while another tab is. */
  readonly content: () => View;
}

/** `value` is the id of the tab that shows. Default: the first. */
export interface TabsProps extends ViewProps, ValueProps<string> {
  /** For screen readers. */
  readonly label: Prop<string>;
  readonly tabs: Prop<readonly Tab[]>;
}

const [STACK, STRIP] = [columnLayout({}), rowLayout({ spacing: 2 })];

/** The arrows change tabs from the strip, and Control+Page Up and Down from anywhere inside. */
export function tabs(props: TabsProps): View {
  const name = nameProp(props, 'tab list');
  const all = checked(props.tabs, (list) => {
    const isTab = (tab: Tab): boolean => typeof tab?.id === 'string' && typeof tab.content === 'function';
    demand(
      Array.isArray(list) && list.every(isTab),
      'tabs must be a list of { id, label, content }, where content is a function',
      list,
    );
    return list as readonly Tab[];
  });
  const value = bind(props, '');
  const usable = (): Tab[] => all().filter((tab) => !read(tab.disabled));
  const current = (): Tab | undefined => all().find((tab) => tab.id === value.get()) ?? usable()[0];
  const [idOf, pages] = [new WeakMap<ViewNode, string>(), new Map<string, ViewNode>()];

  const buttons = each({ items: all, key: (tab) => tab.id }, (tab) => {
    const { id } = tab.value;
    const selected = (): boolean => current()?.id === id;
    const keptInSight: Behaviour = {
      mount: ({ window }) =>
        button.effect('keep in sight', () => {
          if (!selected()) return undefined;
          const later = window.dispatcher.addIdle(() => inSight(button));
          return () => later.remove();
        }),
    };
    const button: ViewNode = buttonNode(
      {
        label: () => read(tab.value.label),
        icon: () => tab.value.icon,
        kind: 'flat',
        padding: { horizontal: 14, vertical: 2 },
        disabled: () => read(tab.value.disabled) ?? false,
        onPress: () => value.set(id, button),
      },
      {
        tabStop: () => (usable().find((other) => other.id === current()?.id) ?? usable()[0])?.id === id,
        ring: 'inside',
        behaviours: [keptInSight],
        style: () => ({ color: selected() ? 'text' : 'textMuted' }),
        paintOver: (painter, { size }) =>
          selected() &&
          painter.box({ x: 6, y: size.height - 3, width: size.width - 12, height: 3 }, { fill: 'accent', radius: 1 }),
        describe: () => ({ role: 'tab', selected: selected(), controls: selected() ? panel.accessible : undefined }),
        perform: (request) => request.type === 'select' && request.selected && (value.set(id, button), true),
      },
    );
    idOf.set(button, id);
    return button;
  });
  const strip = new ViewNode(
    {},
    {
      layout: () => STRIP,
      paint: (painter, { size }) =>
        painter.box({ x: 0, y: size.height - 1, width: size.width, height: 1 }, { fill: 'border' }),
      behaviours: [roving('horizontal', (button) => value.set(idOf.get(button)!, button))],
      describe: () => ({ role: 'tablist', name: name(), orientation: 'horizontal' }),
    },
    buttons,
  );
  const inSight = (button: ViewNode): void => {
    button.host?.update();
    if (button.host)
      scroller.reveal(
        translate(button.box.frame, button.rtl ? scroller.x - scroller.limit('x') : -scroller.x, 0),
        button.rtl,
      );
  };
  const page = (): ViewNode[] => {
    const tab = current();
    for (const id of pages.keys()) if (!all().some((other) => other.id === id)) pages.delete(id);
    if (tab && !pages.has(tab.id)) pages.set(tab.id, nodeOf(untracked(tab.content), "A tab's content"));
    return tab ? [pages.get(tab.id)!] : [];
  };
  const panel = new ViewNode(
    { height: 'fill' },
    {
      stretches: true,
      layout: () => fillingLayout,
      describe: () => ({ role: 'tabpanel', name: read(current()?.label) }),
    },
    showing(page),
  );
  const paging: Behaviour = {
    key(event, view) {
      const step =
        event.type !== 'keydown'
          ? 0
          : matchesChord(event, 'Control+PageDown')
            ? 1
            : matchesChord(event, 'Control+PageUp')
              ? -1
              : 0;
      const next = step ? usable().at((usable().indexOf(current()!) + step) % usable().length) : undefined;
      if (!next) return false;
      value.set(next.id, view);
      view.host?.update();
      if (strip.host) view.window.focus.moveTo(strip, 'keyboard');
      return true;
    },
  };
  const { view: scrolling, scroller } = scrollNode({ axis: 'horizontal' }, strip, {
    focusable: false,
    describe: undefined,
  });
  return new ViewNode(props, { stretches: true, layout: () => STACK, behaviours: [paging] }, [scrolling, panel]);
}
