import { flexLayout } from '../../layout/flex.js';
import { gridLayout } from '../../layout/grid.js';
import type { Alignment, Justify, Layout, Size } from '../../layout/layout.js';
import { columnLayout, rowLayout, type LineOptions } from '../../layout/linear.js';
import { absoluteLayout, overlayLayout } from '../../layout/overlay.js';
import { ContainerNode, type ContainerProps } from '../base/container.js';
import { ALIGNMENTS, sizeOf } from '../base/placement.js';
import { demand, isReactive, oneOf, pixels, read, type Prop } from '../base/props.js';
import type { Child, Container } from '../base/view.js';

/** For `row` and `column`: the gap between the children, and where they go. */
export interface LineProps extends ContainerProps {
  readonly spacing?: Prop<number>;
  /** Across the line. By default a row centres its children, and a column stretches its fields and containers. */
  readonly align?: Prop<Alignment>;
  /** Along the line. */
  readonly justify?: Prop<Justify>;
}

/** For `wrappingRow`: those of a row, and the gap between its lines. */
export interface WrapProps extends LineProps {
  /** Between lines. Default: `spacing`. */
  readonly lineSpacing?: Prop<number>;
}

/** For `flex`: what CSS sets on a flex container. Each child's `flex` prop has the rest. */
export interface FlexProps extends WrapProps {
  /** Default: `row`. */
  readonly axis?: Prop<'row' | 'column'>;
  readonly wrap?: Prop<boolean>;
  /** CSS's `align-content`. */
  readonly alignLines?: Prop<Justify | 'stretch'>;
}

/** For `overlay`: where children go that are smaller than it. */
export interface OverlayProps extends ContainerProps {
  /** For the children that have no `alignX` and `alignY` of their own. */
  readonly align?: Prop<Alignment>;
}

/** For `grid`: its tracks, and the gaps between them. */
export interface GridProps extends ContainerProps {
  /** Each track is fixed, fits its content (`shrink`), or shares the rest (`fill`, a portion). */
  readonly columns: Prop<readonly Size[]>;
  /** Further rows fit their content. */
  readonly rows?: Prop<readonly Size[]>;
  readonly spacing?: Prop<number>;
  /** Default: `spacing`. */
  readonly rowSpacing?: Prop<number>;
  /** Where a child goes down its cell. */
  readonly align?: Prop<Alignment>;
}

const JUSTIFICATIONS: readonly Justify[] = ['start', 'center', 'end', 'space-between', 'space-around', 'space-evenly'];
const LAYOUT_PROPS = [
  'spacing',
  'align',
  'justify',
  'lineSpacing',
  'axis',
  'wrap',
  'alignLines',
  'columns',
  'rows',
  'rowSpacing',
];

/** Puts its children side by side, in the direction of reading. */
export function row(props: LineProps, children?: Child): Container {
  return container(props, children, () => rowLayout(lineOptions(props)));
}

/** Puts its children one under another. */
export function column(props: LineProps, children?: Child): Container {
  return container(props, children, () => columnLayout(lineOptions(props)));
}

/** A row that goes on in further lines. */
export function wrappingRow(props: WrapProps, children?: Child): Container {
  return flex({ align: 'center', ...props, axis: 'row', wrap: true, alignLines: 'start' }, children);
}

/** CSS flexible boxes. Children take a `flex` prop. */
export function flex(props: FlexProps, children?: Child): Container {
  return container(props, children, () => {
    const [lineSpacing, alignLines] = [read(props.lineSpacing), read(props.alignLines)];
    return flexLayout({
      ...lineOptions(props),
      direction: oneOf(read(props.axis) ?? 'row', ['row', 'column'], 'axis'),
      wrap: read(props.wrap),
      lineSpacing: lineSpacing && pixels(lineSpacing, 'lineSpacing'),
      alignLines: alignLines && oneOf(alignLines, [...JUSTIFICATIONS, 'stretch'], 'alignLines'),
    });
  });
}

/** Children lie over one another, the last on top unless `zIndex` says otherwise. */
export function overlay(props: OverlayProps, children?: Child): Container {
  return container(props, children, () => overlayLayout(alignOf(props), alignOf(props)));
}

/** Children go where their `position` says. Here a portion is a fraction of the whole. */
export function absolute(props: ContainerProps, children?: Child): Container {
  return container(props, children, () => absoluteLayout);
}

/** Children fill the cells in reading order, or go where their `gridArea` says. */
export function grid(props: GridProps, children?: Child): Container {
  return container(props, children, () => {
    const [columns, rows = [], spacing = 0] = [read(props.columns), read(props.rows), read(props.spacing)];
    demand(Array.isArray(columns) && columns.length > 0, 'A grid needs a list of one or more columns', columns);
    demand(Array.isArray(rows), "A grid's rows must be a list", rows);
    return gridLayout({
      columns: columns.map(sizeOf),
      rows: rows.map(sizeOf),
      columnSpacing: pixels(spacing, 'spacing'),
      rowSpacing: pixels(read(props.rowSpacing) ?? spacing, 'rowSpacing'),
      alignY: alignOf(props),
    });
  });
}

function container(props: ContainerProps, children: Child, layout: () => Layout): Container {
  const changes = LAYOUT_PROPS.some((key) => isReactive((props as Record<string, unknown> | undefined)?.[key]));
  const fixed = changes || !props ? undefined : layout();
  return new ContainerNode(props, { layout: fixed ? (): Layout => fixed : layout }, children);
}

function lineOptions(props: LineProps): LineOptions {
  const justify = read(props.justify);
  return {
    spacing: pixels(read(props.spacing) ?? 0, 'spacing'),
    align: alignOf(props),
    justify: justify && oneOf(justify, JUSTIFICATIONS, 'justify'),
  };
}

function alignOf(props: OverlayProps): Alignment | undefined {
  const align = read(props.align);
  return align && oneOf(align, ALIGNMENTS, 'align');
}
