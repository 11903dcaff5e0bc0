import {
  absolute,
  column,
  divider,
  grid,
  label,
  overlay,
  responsive,
  row,
  spacer,
  splitPane,
  wrappingRow,
  type View,
  type ViewProps,
} from 'mullion';
import { page, section } from './parts.js';

const tile = (text: string, props: ViewProps = {}): View =>
  overlay(
    {
      align: 'center',
      padding: { horizontal: 12, vertical: 7 },
      style: { background: 'selection', radius: 6 },
      ...props,
    },
    label({ text }),
  );

export function layoutPage(): View {
  const badge = label({
    text: '3',
    alignX: 'end',
    padding: { horizontal: 7 },
    style: { background: 'destructive', color: 'onDestructive', radius: 10, translateX: 8, translateY: -8 },
  });
  return page([
    section('Rows', [
      row({ spacing: 6 }, [
        tile('shrink'),
        tile('fill', { width: 'fill' }),
        tile('portion 2', { width: { portion: 2 } }),
      ]),
      row({}, [tile('start'), spacer(), tile('end')]),
      divider(),
      wrappingRow(
        { spacing: 6 },
        'A row that wraps when it runs out of room'.split(' ').map((word) => tile(word)),
      ),
    ]),
    section('Grid', [
      grid({ columns: [80, 'shrink', 'fill'], spacing: 6, align: 'stretch' }, [
        tile('80', { gridArea: { rowSpan: 3 } }),
        tile('shrink'),
        tile('fill'),
        tile('two columns', { gridArea: { columnSpan: 2 } }),
        tile('a'),
        tile('b'),
      ]),
    ]),
    section('Absolute and nearby', [
      absolute({ height: 110 }, [
        tile('0, 0'),
        tile('50%, 50%', { position: { x: '50%', y: '50%' }, nearby: { inFront: badge } }),
        tile('100%, 100%', { position: { x: '100%', y: '100%' } }),
      ]),
    ]),
    section('Split pane and size classes', [
      splitPane({ label: 'Split', value: 0.35, height: 110, style: { border: 'border', radius: 6 } }, [
        column({ padding: 12 }, label({ text: 'Drag the line' })),
        responsive({ padding: 12 }, ({ size, sizeClass }) =>
          label({ text: () => `${size.value.width} pixels is ${sizeClass.value}` }),
        ),
      ]),
    ]),
  ]);
}
