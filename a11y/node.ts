import type { LogicalPoint, LogicalRect } from '../core/geometry.js';

/** ARIA role names, with `window` and `label` for what ARIA leaves to the host. */
export type Role =
  | 'window'
  | 'dialog'
  | 'generic'
  | 'group'
  | 'label'
  | 'heading'
  | 'button'
  | 'checkbox'
  | 'radiogroup'
  | 'radio'
  | 'slider'
  | 'combobox'
  | 'listbox'
  | 'option'
  | 'textbox';

/**
 * One thing on screen, as assistive technology sees it. A node's identity is the object's.
 *
 * Nothing here is called until a screen reader listens. After a change, pass the node to `invalidate`: the events
 * come from comparing its new description with the last one.
 */
export interface AccessibleNode {
  describe(): Description;
  /** Relative to the window's content. Read on demand and never compared, so moving needs no `invalidate`. */
  bounds(): LogicalRect;
  /** For a window: where its content is on the screen, if the display tells. */
  screenPosition?(): LogicalPoint | undefined;
  /** For a window: physical pixels in one logical pixel. */
  scale?(): number;
  /** For a node with `text`: where that text is drawn. Without it, lines end at line feeds only. */
  textGeometry?(): TextGeometry;
  /** Does what a user could do by hand. Returns whether the request was accepted. */
  perform?(request: AccessibleRequest): boolean;
}

/** A snapshot, which must not change after it is returned. */
export interface Description {
  readonly role: Role;
  readonly name?: string;
  readonly description?: string;
  readonly children?: readonly AccessibleNode[];
  /** The visible label of this node. Its name becomes this node's when `name` is absent. */
  readonly labelledBy?: AccessibleNode;
  /** Not on screen, as the list of a closed combo box is. Applies to everything inside too. */
  readonly hidden?: boolean;
  readonly disabled?: boolean;
  readonly focusable?: boolean;
  /** For a window: it has the keyboard. */
  readonly active?: boolean;
  /** Each of these three is absent where it cannot apply. */
  readonly checked?: boolean;
  readonly selected?: boolean;
  readonly expanded?: boolean;
  readonly orientation?: 'horizontal' | 'vertical';
  /** For a heading: 1 is the highest. */
  readonly level?: number;
  readonly value?: RangeValue;
  readonly text?: TextContent;
  /** Whether an `activate` request does something: press, toggle, open or choose. */
  readonly activatable?: boolean;
}

export interface RangeValue {
  readonly current: number;
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

/** Offsets in this contract count UTF-16 units, as JavaScript strings do. */
export interface TextRange {
  readonly start: number;
  readonly end: number;
}

export interface TextContent {
  /** For a password: its bullets, never the password. */
  readonly content: string;
  /** The caret is at `caret`, and the text from there to `anchor` is selected. Absent when there is no caret. */
  readonly selection?: { readonly anchor: number; readonly caret: number };
  readonly editable?: boolean;
  readonly multiline?: boolean;
  readonly password?: boolean;
  readonly placeholder?: string;
}

/** Coordinates are relative to the window's content. */
export interface TextGeometry {
  /** The line as drawn that holds `offset`, with its line feed or the spaces it wrapped at. */
  lineAt(offset: number): TextRange;
  boundsOf(range: TextRange): LogicalRect;
  /** The offset of the character under `point`, or undefined where there is none. */
  offsetAt(point: LogicalPoint): number | undefined;
}

export type AccessibleRequest =
  | { readonly type: 'focus' }
  | { readonly type: 'activate' }
  /** Sent to the option itself. */
  | { readonly type: 'select'; readonly selected: boolean }
  | { readonly type: 'set-value'; readonly value: number }
  | { readonly type: 'set-selection'; readonly anchor: number; readonly caret: number }
  | { readonly type: 'replace-text'; readonly range: TextRange; readonly text: string }
  | { readonly type: 'copy' | 'cut'; readonly range: TextRange }
  | { readonly type: 'paste'; readonly offset: number };
