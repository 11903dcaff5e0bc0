import type { Cursor } from '../core/input.js';

type Shape = Exclude<Cursor, 'none'>;

const TRADITIONAL_NAMES: Record<Shape, readonly string[]> = {
  default: ['left_ptr'],
  text: ['xterm'],
  pointer: ['hand2', 'hand1'],
  crosshair: ['cross'],
  move: ['fleur'],
  grab: ['openhand', 'hand1'],
  grabbing: ['closedhand', 'fleur'],
  'not-allowed': ['crossed_circle'],
  wait: ['watch'],
  progress: ['left_ptr_watch', 'watch'],
  help: ['question_arrow'],
  copy: ['dnd-copy'],
  'col-resize': ['sb_h_double_arrow'],
  'row-resize': ['sb_v_double_arrow'],
  'n-resize': ['top_side'],
  'e-resize': ['right_side'],
  's-resize': ['bottom_side'],
  'w-resize': ['left_side'],
  'ne-resize': ['top_right_corner'],
  'nw-resize': ['top_left_corner'],
  'se-resize': ['bottom_right_corner'],
  'sw-resize': ['bottom_left_corner'],
  'ew-resize': ['sb_h_double_arrow'],
  'ns-resize': ['sb_v_double_arrow'],
};

export const CURSORS: readonly string[] = ['none', ...Object.keys(TRADITIONAL_NAMES)];

/** What a cursor theme may call a shape, best first. Older themes know only the names from X's cursor font. */
export function themeNamesOf(shape: Shape): readonly string[] {
  return [shape, ...(TRADITIONAL_NAMES[shape] ?? [])];
}
