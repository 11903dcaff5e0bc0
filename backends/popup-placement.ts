import { clamp, type LogicalPoint, type LogicalRect } from '../core/geometry.js';
import type { PopupOptions } from './contract.js';

/**
 * Where a popup goes, for backends that place it themselves. It follows `xdg_positioner`: flip to the other side of
 * the anchor if only that fits, then slide into `area`. `area` and the result are in the anchor's coordinates.
 */
export function placePopup({ anchor, size, side }: Required<PopupOptions>, area: LogicalRect): LogicalPoint {
  const place = (axis: 'x' | 'y', extent: 'width' | 'height', before: typeof side, after: typeof side): number => {
    const first = area[axis];
    const last = area[axis] + area[extent] - size[extent];
    const sides = [anchor[axis] - size[extent], anchor[axis] + anchor[extent]];
    const choices = side === before ? sides : side === after ? sides.reverse() : [anchor[axis]];
    const start = choices.find((choice) => choice >= first && choice <= last) ?? choices[0] ?? first;
    return Math.round(clamp(start, first, last));
  };
  return { x: place('x', 'width', 'left', 'right'), y: place('y', 'height', 'above', 'below') };
}
