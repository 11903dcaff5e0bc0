import type { Description } from '../../../a11y/node.js';
import type { Layout } from '../../layout/layout.js';
import { rowLayout } from '../../layout/linear.js';
import { mixColors } from '../../render/css-color.js';
import { readableOn } from '../../theme/contrast.js';
import { isPlain, matchesChord, parseChord } from '../base/chords.js';
import { ViewNode } from '../base/node.js';
import { bind, checked, isReactive, nameProp, oneOf, read, type Prop, type ValueProps } from '../base/props.js';
import type { Behaviour, ViewSpec } from '../base/spec.js';
import type { Style } from '../base/style.js';
import type { Child, View, ViewProps } from '../base/view.js';
import { pressable, type PressOptions } from '../behaviours/press.js';
import { icon, type Icon } from '../media/icon.js';
import { silentLabel } from '../text/label.js';
import { accentFace, buttonFace, CONTROL_HEIGHT, flatFace } from './metrics.js';

/** How much a button stands out. `flat` suits toolbars, and `destructive` what cannot be undone. */
export type ButtonKind = 'normal' | 'primary' | 'destructive' | 'flat';

export interface ButtonFaceProps extends ViewProps {
  /** The button's name. It is spoken even when hidden, or when there are children to show in its place. */
  readonly label: Prop<string>;
  /** Shows only the icon, with the label as its tooltip. */
  readonly labelHidden?: boolean;
  readonly icon?: Prop<Icon | undefined>;
  /** Default: `normal`. */
  readonly kind?: Prop<ButtonKind>;
  /** Presses it from anywhere in the window: `Control+S`. */
  readonly shortcut?: string;
}

/** For `button`: what it shows, and what a press does. */
export interface ButtonProps extends ButtonFaceProps {
  readonly onPress?: () => unknown;
  /** Enter presses it, from any control of its window or dialog that has no use for that key. */
  readonly default?: boolean;
}

/** For `toggleButton`. `value` is whether it is down. */
export interface ToggleButtonProps extends ButtonFaceProps, ValueProps<boolean> {
  /** Default: `normal`. Colour is what shows that it is down, so it has no coloured kinds. */
  readonly kind?: Prop<'normal' | 'flat'>;
}

export interface ButtonSpec extends Omit<ViewSpec, 'describe'> {
  readonly describe?: (view: ViewNode) => Partial<Description>;
  readonly press?: PressOptions;
  readonly trailingIcon?: Icon;
}

const KINDS: readonly ButtonKind[] = ['normal', 'primary', 'destructive', 'flat'];
const CONTENT = rowLayout({ spacing: 8, justify: 'center' });

/** Calls `onPress` for a click, a key or its shortcut. Children show in place of its icon and label. */
export function button(props: ButtonProps, children?: Child): View {
  return buttonNode(props, {}, children);
}

/** A button that stays down while its value is true. */
export function toggleButton(props: ToggleButtonProps, children?: Child): View {
  const on = bind(props ?? {}, false);
  const kind = checked(props?.kind, (given = 'normal') =>
    oneOf<ButtonKind>(given, ['normal', 'flat'], "A toggle button's kind"),
  );
  const view: ViewNode = buttonNode(
    { ...props, kind, onPress: () => on.set(!on.get(), view) },
    { style: () => on.get() && accentFace(view), describe: () => ({ pressed: Boolean(on.get()) }) },
    children,
  );
  return view;
}

export function buttonNode(props: ButtonProps, spec: ButtonSpec = {}, children?: Child): ViewNode {
  const name = nameProp(props, 'button');
  const act = (): unknown => props.onPress?.();
  const kind = (): ButtonKind => oneOf(read(props.kind) ?? 'normal', KINDS, "A button's kind");
  if (typeof props.kind === 'string') kind();
  const pressing = pressable(act, spec.press, ...shortcutsOf(props, act), ...(spec.behaviours ?? []));
  const content = children ?? [
    props.icon && leadingIcon(props.icon),
    !props.labelHidden && silentLabel({ text: name, maxLines: 1, minWidth: 0 }),
    spec.trailingIcon && icon({ icon: spec.trailingIcon }),
  ];

  return new ViewNode(
    props,
    {
      layout: (view) => atLeast(view.scaled(props.height === undefined ? CONTROL_HEIGHT : 0), children !== undefined),
      ...spec,
      ...pressing,
      focusable: spec.focusable ?? true,
      perform: (request, view) => spec.perform?.(request, view) || pressing.perform!(request, view),
      defaults: {
        padding: { horizontal: props.labelHidden ? 9 : 16 },
        tooltip: props.labelHidden ? name : undefined,
        ...spec.defaults,
      },
      style: (view) => [faceOf(kind(), view), children === undefined && { fontWeight: 700 }, spec.style?.(view)],
      describe: (view) => ({
        role: 'button',
        name: name(),
        activatable: true,
        default: props.default,
        shortcut: props.shortcut,
        children: view.popups.map((popup) => popup.accessible),
        ...spec.describe?.(view),
      }),
    },
    content,
  );
}

function leadingIcon(which: Prop<Icon | undefined>): View {
  // While it is hidden, its icon is not read.
  return icon({ icon: which as Prop<Icon>, visible: isReactive(which) ? () => read(which) !== undefined : undefined });
}

/** A button's own label never gives way. Other content may wrap. */
function atLeast(height: number, wraps: boolean): Layout {
  return {
    arrange: CONTENT.arrange,
    measure(items, maxWidth) {
      const size = CONTENT.measure(items, wraps ? maxWidth : Infinity);
      const tall = Math.max(height, size.height);
      return { width: size.width, height: tall, minHeight: tall };
    },
  };
}

function shortcutsOf({ shortcut, default: isDefault }: ButtonProps, act: () => unknown): Behaviour[] {
  if (shortcut !== undefined) parseChord(shortcut);
  else if (!isDefault) return [];
  const behaviour: Behaviour = {
    reserves: (event) => shortcut !== undefined && matchesChord(event, shortcut),
    shortcut(event, view) {
      const matches =
        (isDefault && event.key === 'Enter' && isPlain(event)) || (shortcut && matchesChord(event, shortcut));
      if (matches && !event.repeat) view.guard(act);
      return Boolean(matches);
    },
  };
  return [behaviour];
}

function faceOf(kind: ButtonKind, view: ViewNode): Style {
  if (kind !== 'destructive') return { normal: buttonFace, primary: accentFace, flat: flatFace }[kind](view);
  const { destructive, onDestructive } = view.theme.colors;
  const shade = (amount: number): Style => ({ background: mixColors(destructive, readableOn(onDestructive), amount) });
  return {
    ...buttonFace(view),
    background: 'destructive',
    color: 'onDestructive',
    hover: shade(0.1),
    pressed: shade(0.25),
  };
}
