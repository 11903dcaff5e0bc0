import { computed, signal, untracked } from '@preact/signals-core';
import { columnLayout } from '../../layout/linear.js';
import { fillingLayout } from '../../layout/overlay.js';
import { showing } from '../base/fragments.js';
import { nodeOf, ViewNode } from '../base/node.js';
import { bind, demand, nameProp, type Prop, type ValueProps } from '../base/props.js';
import type { Behaviour } from '../base/spec.js';
import type { Child, View, ViewProps } from '../base/view.js';
import { ROW_PADDING, virtualList } from '../collections/virtual-list.js';
import { responsive } from '../containers/responsive.js';
import { row } from '../containers/stacks.js';
import { button } from '../controls/button.js';
import { icon, type Icon } from '../media/icon.js';
import { silentLabel } from '../text/label.js';
import { flyout } from './flyout.js';
import { goingBack, headerBar } from './header-bar.js';

/** The page that a `routedShell` shows for a pattern of paths. */
export interface Route {
  /** `/inbox`, or `/mail/:id`. A route with no `:name` part is listed in the sidebar. */
  readonly path: string;
  readonly title: string;
  readonly icon?: Icon;
  /** Gets the `:name` parts, decoded. A listed page is made once and keeps its state. */
  readonly content: (parameters: Readonly<Record<string, string>>) => View;
}

/** `value` is the path that shows. Set it to navigate. Default: the first route's. */
export interface RoutedShellProps extends ViewProps, ValueProps<string> {
  /** The sidebar's name, for screen readers. */
  readonly label: Prop<string>;
  readonly routes: readonly Route[];
  /** Go at the end of the header. */
  readonly actions?: Child;
}

const STACK = columnLayout({});
const REMEMBERED_PATHS = 100;

/** A sidebar of pages, a header, and the page for the current path. In a narrow window the sidebar flies out. */
export function routedShell(props: RoutedShellProps): View {
  const name = nameProp(props, 'shell');
  const { routes } = props;
  const isRoute = (route: Route): boolean => route?.path?.startsWith?.('/') && typeof route.content === 'function';
  demand(
    Array.isArray(routes) && routes.length > 0 && routes.every(isRoute),
    'routes must be a list of { path, title, content }, with paths that start with "/"',
    routes,
  );
  const listed = (routes as Route[]).filter((route) => !route.path.includes('/:'));
  const [path, open, history] = [bind(props, routes[0]!.path), signal(false), [] as string[]];
  const pages = new Map<Route, ViewNode>();

  const match = computed(() => {
    const found = (routes as Route[])
      .map((route) => ({ route, parameters: parametersOf(route.path, path.get()) }))
      .find(({ parameters }) => parameters);
    demand(found, `A path must match one of ${routes.map((route: Route) => route.path).join(', ')}`, path.get());
    return found;
  });
  const page = computed(() => {
    const { route, parameters } = match.value;
    const made =
      pages.get(route) ??
      nodeOf(
        untracked(() => route.content(parameters!)),
        "A route's content",
      );
    if (listed.includes(route)) pages.set(route, made);
    return made;
  });
  const remembering: Behaviour = {
    mount: (self) =>
      self.effect('remember the path', () => {
        if (path.get() !== history.at(-1)) history.push(path.get());
        history.splice(0, history.length - REMEMBERED_PATHS);
      }),
  };
  const back = (): boolean => history.length > 1 && (history.pop(), path.set(history.at(-1)!, main), true);

  const sidebar = virtualList({
    label: name,
    items: listed,
    key: (route) => route.path,
    text: (route) => route.title,
    value: () => [path.get()],
    onChange([chosen]) {
      if (chosen) path.set(chosen, main);
      if (!main.window.focus.showsRing.peek()) open.value = false;
    },
    onActivate: () => (open.value = false),
    padding: 4,
    style: { background: 'transparent', borderWidth: 0 },
    render: (route) =>
      row({ spacing: 10, padding: { ...ROW_PADDING, vertical: 8 } }, [
        route.value.icon && icon({ icon: route.value.icon }),
        silentLabel({ text: route.value.title, maxLines: 1 }),
      ]),
  });
  const main = new ViewNode(
    { height: 'fill' },
    {
      stretches: true,
      layout: () => fillingLayout,
      behaviours: [remembering],
      describe: () => ({ role: 'main', name: match.value.route.title }),
    },
    showing(() => [page.value]),
  );
  const { actions, value: _, ...outer } = props;
  return responsive(outer, ({ sizeClass }) => {
    const docked = (): boolean => sizeClass.value === 'expanded';
    const leading = [
      button({
        label: name,
        icon: 'menu',
        labelHidden: true,
        kind: 'flat',
        visible: () => !docked(),
        onPress: () => (open.value = true),
      }),
      button({
        label: 'Back',
        icon: 'back',
        labelHidden: true,
        kind: 'flat',
        visible: () => !listed.includes(match.value.route),
        // A shell that started on such a page has no history.
        onPress: () => back() || (listed[0] && path.set(listed[0].path, main)),
      }),
    ];
    const content = new ViewNode({}, { layout: () => STACK }, [
      headerBar(leading, () => match.value.route.title, actions),
      main,
    ]);
    return new ViewNode(
      {},
      { layout: () => fillingLayout, behaviours: [goingBack(back)] },
      flyout({ label: name, sidebar, sidebarWidth: 200, value: open, docked }, content),
    );
  });
}

function parametersOf(pattern: string, path: string): Record<string, string> | undefined {
  const [wanted, given] = [pattern.split('/'), String(path).split('/')];
  if (
    wanted.length !== given.length ||
    wanted.some((part, index) => (part.startsWith(':') ? !given[index] : part !== given[index]))
  )
    return undefined;
  try {
    return Object.fromEntries(
      wanted.flatMap((part, index) =>
        part.startsWith(':') ? [[part.slice(1), decodeURIComponent(given[index]!)]] : [],
      ),
    );
  } catch {
    return undefined;
  }
}
