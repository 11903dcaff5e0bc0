import type { ViewNode } from '../base/node.js';
import type { Style } from '../base/style.js';

/** The height of a button or a field at the standard text size. */
export const CONTROL_HEIGHT = 34;
export const FIELD_WIDTH = 220;
export const FIELD_PADDING = 10;

export function buttonFace({ theme }: ViewNode): Style {
  return {
    radius: theme.radius,
    background: 'control',
    border: 'controlBorder',
    hover: { background: 'controlHover' },
    pressed: { background: 'controlPressed' },
    disabled: { background: 'controlDisabled' },
  };
}

export function flatFace({ theme }: ViewNode): Style {
  return { radius: theme.radius, hover: { background: 'hover' }, pressed: { background: 'pressed' } };
}

export function accentFace(view: ViewNode): Style {
  return {
    ...buttonFace(view),
    background: 'accent',
    color: 'onAccent',
    hover: { background: 'accentHover' },
    pressed: { background: 'accentPressed' },
  };
}

/** The box around a text field, or around a list. */
export function fieldFace(view: ViewNode, invalid = false): Style {
  return {
    radius: view.theme.radius,
    background: 'field',
    border: invalid ? 'danger' : 'border',
    color: 'text',
    focus: view.window.active.value ? { border: invalid ? 'danger' : 'focusRing', borderWidth: 2 } : undefined,
    disabled: { background: 'controlDisabled' },
  };
}

/** The fill of a mark that is on: a checked box, a switch, the filled part of a slider. */
export function accentFill(control: ViewNode): string {
  if (control.disabled) return 'textDisabled';
  return control.is('pressed') ? 'accentPressed' : control.is('hover') ? 'accentHover' : 'accent';
}

/** Vertical padding that brings one line of text to the height of a control. */
export function linePadding(view: ViewNode): { top: number; bottom: number } {
  const spare = Math.max(4, view.scaled(CONTROL_HEIGHT) - view.window.text.metrics(view.font).lineHeight);
  return { top: Math.floor(spare / 2), bottom: Math.ceil(spare / 2) };
}
