import type { LogicalRect } from '../../../core/geometry.js';
import type { Modifiers } from '../../../core/input.js';
import type { Alignment, FlexItem, GridArea, Position, Size } from '../../layout/layout.js';
import type { ThemeChoice } from '../../theme/themes.js';
import type { Prop } from './props.js';
import type { Styles } from './style.js';

/** A retained part of a window. It is in one place at a time, and keeps its state when moved or hidden. */
export interface View {
  /** Relative to the window's content. Undefined while the view is not in a window. */
  readonly bounds: LogicalRect | undefined;
  /** Whether the view, or one inside it, has the window's focus. A function that reads this follows it. */
  readonly focused: boolean;
  /** Focuses the view or the first control in it: now, or as soon as it is in a window. */
  focus(): void;
  scrollIntoView(): void;
}

/** A changing run of children, from `each` or `when`. */
export interface Fragment {
  readonly kind: 'fragment';
  /** @internal Reads signals. */
  resolve(): readonly View[];
}

/** False, null and undefined are left out. */
export type Child = View | Fragment | false | null | undefined | readonly Child[];

/** A view whose children can be added, removed and replaced after it is made. */
export interface Container extends View {
  /** What was given or added. */
  readonly children: readonly (View | Fragment)[];
  /** Default: at the end. */
  add(child: View | Fragment, index?: number): void;
  remove(child: View | Fragment): void;
  replace(old: View | Fragment, replacement: View | Fragment): void;
}

/** `start` is left and `end` is right, and the other way round in a right-to-left language. */
export interface Sides {
  readonly top?: number;
  readonly bottom?: number;
  readonly start?: number;
  readonly end?: number;
  readonly horizontal?: number;
  readonly vertical?: number;
}

/** Views that lie against or over a view, and take no room. Their own `alignX` and `alignY` place them along it. */
export interface Nearby {
  readonly above?: View;
  readonly below?: View;
  readonly start?: View;
  readonly end?: View;
  readonly inFront?: View;
  readonly behind?: View;
}

/** A key press on its way to the focused control. */
export interface ViewKeyEvent {
  /** As on the web: `a`, `Enter`, `ArrowLeft`. */
  readonly key: string;
  readonly code: string;
  /** What the key would type. */
  readonly text: string;
  readonly modifiers: Modifiers;
  readonly repeat: boolean;
  /** Whether this is the chord, such as `Control+Shift+S`, under any keyboard layout. */
  matches(chord: string): boolean;
  /** Keeps the key from the views further out, and from the control's own handling. */
  preventDefault(): void;
}

/** What every view takes. Lengths are logical pixels. */
export interface ViewProps {
  readonly width?: Prop<Size>;
  readonly height?: Prop<Size>;
  readonly minWidth?: Prop<number>;
  readonly maxWidth?: Prop<number>;
  readonly minHeight?: Prop<number>;
  readonly maxHeight?: Prop<number>;
  readonly padding?: Prop<number | Sides>;
  /** Where the view goes in the room that its parent gives it. */
  readonly alignX?: Prop<Alignment>;
  readonly alignY?: Prop<Alignment>;
  /** In a `grid`. */
  readonly gridArea?: Prop<GridArea>;
  /** In a `flex`. */
  readonly flex?: Prop<FlexItem>;
  /** In an `absolute`. */
  readonly position?: Prop<Position>;
  /** Among siblings, a higher one is drawn over a lower one. Default: 0. */
  readonly zIndex?: Prop<number>;
  /** A hidden view takes no room and listens to no signal. */
  readonly visible?: Prop<boolean>;
  /** This and the next two apply to everything inside too. */
  readonly disabled?: Prop<boolean>;
  readonly theme?: Prop<ThemeChoice>;
  readonly direction?: Prop<'ltr' | 'rtl'>;
  readonly style?: Prop<Styles>;
  readonly nearby?: Nearby;
  /** Shown on hover and on keyboard focus, and spoken. */
  readonly tooltip?: Prop<string>;
  /** Spoken after the name. */
  readonly description?: Prop<string>;
  /** A name for tests, which is never spoken. */
  readonly id?: string;
  /** Takes the focus when it first appears. */
  readonly autofocus?: boolean;
  /** Gets each key pressed while the focus is inside, before any control does. */
  readonly onKeyDown?: (event: ViewKeyEvent) => unknown;
  /** The focus came into the view, or left it. */
  readonly onFocusChange?: (focused: boolean) => unknown;
  /** Called when the view appears in a window. The function that it may return is called when the view goes. */
  readonly onMount?: (view: View) => unknown;
}
