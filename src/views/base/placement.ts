import type { Alignment, Placement, Size } from '../../layout/layout.js';
import { demand, isReactive, oneOf, pixels, read } from './props.js';
import type { Sides, ViewProps } from './view.js';

export interface Insets {
  readonly top: number;
  readonly bottom: number;
  readonly start: number;
  readonly end: number;
}

export const NO_INSETS: Insets = { top: 0, bottom: 0, start: 0, end: 0 };
export const ALIGNMENTS: readonly Alignment[] = ['start', 'center', 'end', 'stretch'];
export const PLACEMENT_PROPS = [
  'width',
  'height',
  'minWidth',
  'maxWidth',
  'minHeight',
  'maxHeight',
  'alignX',
  'alignY',
  'gridArea',
  'flex',
  'position',
] as const;

export function placementOf(props: ViewProps, stretches: boolean): Placement {
  const [alignX, alignY] = [read(props.alignX), read(props.alignY)];
  const [minWidth, minHeight] = [limit(read(props.minWidth), 0), limit(read(props.minHeight), 0)];
  return {
    width: sizeOf(read(props.width)),
    height: sizeOf(read(props.height)),
    minWidth,
    minHeight,
    maxWidth: Math.max(minWidth, limit(read(props.maxWidth), Infinity)),
    maxHeight: Math.max(minHeight, limit(read(props.maxHeight), Infinity)),
    alignX: alignX && oneOf(alignX, ALIGNMENTS, 'alignX'),
    alignY: alignY && oneOf(alignY, ALIGNMENTS, 'alignY'),
    stretches,
    gridArea: numbersOf(read(props.gridArea), 'A grid area takes whole numbers from 0 to 10,000', isTrackCount),
    flex: numbersOf(read(props.flex), 'flex takes numbers from 0', (value) => Number(value) >= 0 && value !== Infinity),
    position: numbersOf(read(props.position), 'A position takes pixels or percentages', isOffset),
  };
}

export function insetsOf(padding: number | Sides | undefined): Insets {
  if (padding === undefined) return NO_INSETS;
  const sides = typeof padding === 'object' && padding ? padding : { horizontal: padding, vertical: padding };
  for (const key of Object.keys(sides))
    oneOf(key, ['top', 'bottom', 'start', 'end', 'horizontal', 'vertical'], 'A side');
  const {
    horizontal = 0,
    vertical = 0,
    top = vertical,
    bottom = vertical,
    start = horizontal,
    end = horizontal,
  } = sides;
  const side = (length: number): number => pixels(length, 'Padding');
  return { top: side(top), bottom: side(bottom), start: side(start), end: side(end) };
}

/** Throws for the plain values that are wrong, while the caller is still on the stack. */
export function checkPlainProps(props: ViewProps): void {
  for (const key of PLACEMENT_PROPS) {
    if (props[key] !== undefined && !isReactive(props[key])) placementOf({ [key]: props[key] }, false);
  }
  if (!isReactive(props.padding)) insetsOf(read(props.padding));
}

export function sizeOf(size: Size = 'shrink'): Size {
  if (typeof size === 'number') return pixels(size, 'A size');
  const isPortion = typeof size === 'object' && size?.portion > 0 && size.portion < Infinity;
  demand(
    size === 'shrink' || size === 'fill' || isPortion,
    'A size must be pixels, "shrink", "fill" or { portion }',
    size,
  );
  return size;
}

function limit(value: number | undefined, fallback: number): number {
  return value === undefined || value === fallback ? fallback : pixels(value, 'A minimum or maximum size');
}

function numbersOf<T extends object>(
  record: T | undefined,
  rule: string,
  accepts: (value: unknown) => boolean,
): T | undefined {
  if (record === undefined) return undefined;
  const valid =
    typeof record === 'object' && Object.values(record).every((value) => value === undefined || accepts(value));
  demand(valid, rule, record);
  return record;
}

function isTrackCount(value: unknown): boolean {
  return Number.isInteger(value) && Number(value) >= 0 && Number(value) <= 10_000;
}

function isOffset(value: unknown): boolean {
  return typeof value === 'string' ? /^-?\d+(\.\d+)?%$/.test(value) : Number.isFinite(value);
}
