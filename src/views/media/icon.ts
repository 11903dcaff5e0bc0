import { ViewNode } from '../base/node.js';
import { checked, demand, read, type Prop } from '../base/props.js';
import type { View, ViewProps } from '../base/view.js';

const RING = 'M8 1.5a6.5 6.5 0 1 0 0 13a6.5 6.5 0 0 0 0-13';

export const ICONS = {
  add: 'M8 3v10M3 8h10',
  remove: 'M3 8h10',
  check: 'M3 8.5l3.5 3.5L13 4.5',
  close: 'M4 4l8 8M12 4l-8 8',
  'chevron-down': 'M4 6l4 4l4-4',
  'chevron-up': 'M4 10l4-4l4 4',
  /** These two point the other way in a right-to-left language. */
  back: 'M10 4L6 8l4 4',
  forward: 'M6 4l4 4l-4 4',
  menu: 'M2 4h12M2 8h12M2 12h12',
  more: 'M8 3v.01M8 8v.01M8 13v.01',
  search: 'M7 2a5 5 0 1 0 0 10a5 5 0 0 0 0-10M11 11l3 3',
  eye: 'M1.5 8Q4 3.5 8 3.5T14.5 8Q12 12.5 8 12.5T1.5 8M8 7.5v1',
  'eye-off': 'M1.5 6Q4 10 8 10t6.5-4M8 10v3M4 9l-1.5 2.5M12 9l1.5 2.5',
  calendar: 'M2 4h12v10H2zM2 7h12M5 2v2M11 2v2',
  clock: `${RING}M8 5v3l2 2`,
  folder: 'M2 3h4l2 2h6v8H2z',
  document: 'M3 2h6l4 4v8H3zM9 2v4h4',
  image: 'M2 2h12v12H2zM2 12l4-4l5 6M11 5.5v.01',
  save: 'M8 2v8M5 7l3 3l3-3M3 14h10',
  edit: 'M2 14l1-4l8-8l3 3l-8 8z',
  trash: 'M2 4h12M6 4V2h4v2M4 4v10h8V4',
  copy: 'M6 6h8v8H6zM2 10V2h8',
  refresh: 'M13.5 9.5a5.6 5.6 0 1 1-1-5M13 2v3h-3',
  home: 'M2 7l6-5l6 5v7H2zM8 14v-3',
  star: 'M8 2l1.9 4l4.3.5l-3.2 3l.8 4.3L8 11.7l-3.8 2.1L5 9.5l-3.2-3L6.1 6z',
  settings: 'M2 5h12M2 11h12M6 3v4M10 9v4',
  list: 'M2.5 4h.01M2.5 8h.01M2.5 12h.01M6 4h8M6 8h8M6 12h8',
  grid: 'M2 2h4v4H2zM10 2h4v4h-4zM2 10h4v4H2zM10 10h4v4h-4z',
  chart: 'M3 14V9M8 14V2M13 14V6',
  text: 'M3 3h10M8 3v11',
  info: `${RING}M8 8v3M8 5v.01`,
  warning: `${RING}M8 5v3M8 11v.01`,
  play: 'M4 3l9 5l-9 5z',
  pause: 'M5 3v10M11 3v10',
  minimize: 'M4 11h8',
  maximize: 'M4 4h8v8H4z',
  restore: 'M5.5 5.5h5v5h-5z',
} as const;

/** One of the icons that come with Mullion. They are not those of the desktop's icon theme. */
export type IconName = keyof typeof ICONS;

/** A built-in icon, or SVG path data on a 16 × 16 grid, which is stroked 2 wide. */
export type Icon = IconName | { readonly path: string };

/** For `icon`: which one, how large, and whether it is spoken. */
export interface IconProps extends ViewProps {
  readonly icon: Prop<Icon>;
  /** At the normal text size. Default: 16. */
  readonly size?: Prop<number>;
  /** What a screen reader says. Without it, the icon is decoration and is passed over. */
  readonly label?: Prop<string>;
}

export function iconPath(name: Icon, rtl = false): string {
  if (typeof name === 'object' && typeof name?.path === 'string') return name.path;
  demand(
    Object.hasOwn(ICONS, name as string),
    `An icon must be { path } or one of ${Object.keys(ICONS).join(', ')}`,
    name,
  );
  const mirrored = name === 'back' ? 'forward' : name === 'forward' ? 'back' : name;
  return ICONS[(rtl ? mirrored : name) as IconName];
}

/** It takes the colour of the text around it. */
export function icon(props: IconProps): View {
  const name = checked(props.icon, (value) => (iconPath(value), value));
  const lengthIn = (view: ViewNode): number => view.scaled(read(props.size) ?? 16);
  return new ViewNode(props, {
    measure: (_, view) => ({ width: lengthIn(view), height: lengthIn(view) }),
    paint(painter, view) {
      const [{ x, y, width, height }, length] = [view.inner, lengthIn(view)];
      const rect = {
        x: x + Math.floor((width - length) / 2),
        y: y + Math.floor((height - length) / 2),
        width: length,
        height: length,
      };
      painter.icon(iconPath(name(), view.rtl), rect, view.color);
    },
    describe: () => (props.label === undefined ? { role: 'generic' } : { role: 'img', name: read(props.label) }),
  });
}
